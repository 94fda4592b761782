pkglib_LTLIBRARIES += modules/bmatch.la
modules_bmatch_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
modules_bmatch_la_LDFLAGS = $(MODULE_FLAGS)
modules_bmatch_la_LIBADD = plugins/formats/libnames.la plugins/libarrays.la libmwu.la
modules_bmatch_la_SOURCES = \
	plugins/bmatch/bmatch.h \
	plugins/bmatch/capacities.c \
	plugins/bmatch/choices.c \
	plugins/bmatch/generate.c \
	plugins/bmatch/memory.c \
	plugins/bmatch/tables.c \
	plugins/bmatch/plugin.c \
	plugins/bmatch/round.c \
	plugins/bmatch/solution.c \
	plugins/bmatch/table.h \
	plugins/bmatch/verify.c
