pkglib_LTLIBRARIES += modules/pack.la
modules_pack_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
modules_pack_la_LDFLAGS = $(MODULE_FLAGS)
modules_pack_la_LIBADD = plugins/libcovering.la libmwu.la libmwu-oracles.la
modules_pack_la_SOURCES = \
	plugins/pack/core.c \
	plugins/pack/generate.c \
	plugins/pack/pack.h \
	plugins/pack/plugin.c \
	plugins/pack/repair.c
