pkginclude_HEADERS += \
	plugins/include/mwu/bmatch.h \
	plugins/include/mwu/flow.h \
	plugins/include/mwu/game.h \
	plugins/include/mwu/lp.h \
	plugins/include/mwu/maxcut.h

noinst_LTLIBRARIES += plugins/libarrays.la
plugins_libarrays_la_SOURCES = plugins/common/arrays.c plugins/common/arrays.h
noinst_HEADERS = plugins/common/lookup.h plugins/common/wide.h

# CHOLMOD and the BLAS leave threads behind, so their code must stay mapped.
pkglib_LTLIBRARIES += modules/support-cholesky.la
modules_support_cholesky_la_LDFLAGS = $(MODULE_FLAGS) -Wl,-z,nodelete
modules_support_cholesky_la_LIBADD = libmwu.la $(CHOLMOD_LIBS)
modules_support_cholesky_la_SOURCES = plugins/common/cholesky.c plugins/common/cholesky.h

include plugins/common/covering/local.mk
