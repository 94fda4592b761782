pkglib_LTLIBRARIES += modules/cover.la
modules_cover_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
modules_cover_la_LDFLAGS = $(MODULE_FLAGS)
modules_cover_la_LIBADD = plugins/libcovering.la libmwu.la libmwu-oracles.la
modules_cover_la_SOURCES = \
	plugins/cover/core.c \
	plugins/cover/cover.h \
	plugins/cover/generate.c \
	plugins/cover/plugin.c \
	plugins/cover/presolve.c \
	plugins/cover/presolve.h \
	plugins/cover/prices.c \
	plugins/cover/repair.c \
	plugins/cover/round.c \
	plugins/cover/round.h \
	plugins/cover/search.c \
	plugins/cover/dominance.c

EXTRA_DIST += conf/cover.ini conf/instances/stations.scp
