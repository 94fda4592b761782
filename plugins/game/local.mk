pkglib_LTLIBRARIES += modules/game.la
modules_game_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
modules_game_la_LDFLAGS = $(MODULE_FLAGS)
modules_game_la_LIBADD = plugins/formats/libmatrix.la plugins/formats/libnames.la plugins/libarrays.la libmwu.la
modules_game_la_SOURCES = \
	plugins/game/game.h \
	plugins/game/generate.c \
	plugins/game/memory.c \
	plugins/game/tables.c \
	plugins/game/plugin.c \
	plugins/game/read.c \
	plugins/game/solution.c
