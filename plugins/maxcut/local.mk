pkglib_LTLIBRARIES += modules/maxcut.la
modules_maxcut_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
modules_maxcut_la_LDFLAGS = $(MODULE_FLAGS)
modules_maxcut_la_LIBADD = plugins/libarrays.la \
	plugins/formats/libgraph.la libmwu-oracles.la libmwu.la
modules_maxcut_la_SOURCES = \
	plugins/maxcut/form.c \
	plugins/maxcut/maxcut.h \
	plugins/maxcut/generate.c \
	plugins/maxcut/memory.c \
	plugins/maxcut/oracle.c \
	plugins/maxcut/order.c \
	plugins/maxcut/tables.c \
	plugins/maxcut/plugin.c \
	plugins/maxcut/round.c \
	plugins/maxcut/solution.c \
	plugins/maxcut/store.c \
	plugins/maxcut/sweep.c \
	plugins/maxcut/verify.c

EXTRA_DIST += conf/maxcut.ini conf/instances/spin-glass.txt
