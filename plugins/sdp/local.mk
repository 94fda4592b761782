pkglib_LTLIBRARIES += modules/sdp.la
modules_sdp_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
modules_sdp_la_LDFLAGS = $(MODULE_FLAGS)
modules_sdp_la_LIBADD = plugins/formats/libgraph.la libmwu-oracles.la libmwu.la
modules_sdp_la_SOURCES = \
	plugins/sdp/descent.c \
	plugins/sdp/descent.h \
	plugins/sdp/form.c \
	plugins/sdp/oracle.c \
	plugins/sdp/tables.c \
	plugins/sdp/plugin.c \
	plugins/sdp/sdp.h \
	plugins/sdp/solution.c \
	plugins/sdp/store.c \
	plugins/sdp/sweep.c \
	plugins/sdp/trace.c \
	plugins/sdp/verify.c

EXTRA_DIST += conf/sdp.ini conf/instances/petersen.dat-s
