pkginclude_HEADERS += \
	plugins/include/mwu/flow.h \
	plugins/include/mwu/lp.h \
	plugins/include/mwu/maxcut.h

noinst_LTLIBRARIES += plugins/libarrays.la
plugins_libarrays_la_SOURCES = plugins/arrays.c plugins/arrays.h
noinst_HEADERS = plugins/lookup.h
