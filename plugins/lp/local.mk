pkglib_LTLIBRARIES += modules/lp.la
modules_lp_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
modules_lp_la_LDFLAGS = $(MODULE_FLAGS)
modules_lp_la_LIBADD = plugins/formats/lp/liblp.la libmwu.la
modules_lp_la_SOURCES = \
	plugins/lp/box.c \
	plugins/lp/form.c \
	plugins/lp/lp.h \
	plugins/lp/plugin.c \
	plugins/lp/widen.c \
	plugins/lp/solution.c \
	plugins/lp/verify.c

EXTRA_DIST += conf/lp.ini conf/instances/bakery.lp
