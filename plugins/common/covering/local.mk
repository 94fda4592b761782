# What cover and pack have in common.
noinst_LTLIBRARIES += plugins/libcovering.la
plugins_libcovering_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_libcovering_la_LIBADD = plugins/formats/lp/liblp.la
plugins_libcovering_la_SOURCES = \
	plugins/common/covering/covering.h \
	plugins/common/covering/form.c \
	plugins/common/covering/instance.c \
	plugins/common/covering/memory.c \
	plugins/common/covering/oracle.c \
	plugins/common/covering/solution.c \
	plugins/common/covering/tighten.c \
	plugins/common/covering/verify.c
