pkglib_LTLIBRARIES += modules/flow.la
modules_flow_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
modules_flow_la_LDFLAGS = $(MODULE_FLAGS)
modules_flow_la_LIBADD = plugins/libarrays.la \
	plugins/formats/network/libnetwork.la libmwu.la libmwu-oracles.la
modules_flow_la_SOURCES = \
	plugins/flow/contract.c \
	plugins/flow/contract.h \
	plugins/flow/corridor.c \
	plugins/flow/corridor.h \
	plugins/flow/cut.c \
	plugins/flow/fit.c \
	plugins/flow/flow.h \
	plugins/flow/generate.c \
	plugins/flow/guide.c \
	plugins/flow/guide.h \
	plugins/flow/memory.c \
	plugins/flow/objective.c \
	plugins/flow/oracle.c \
	plugins/flow/parts.c \
	plugins/flow/tables.c \
	plugins/flow/plugin.c \
	plugins/flow/routes.c \
	plugins/flow/solution.c \
	plugins/flow/tighten.c \
	plugins/flow/verify.c \
	plugins/flow/verify.h \
	plugins/flow/verify_bounds.c \
	plugins/flow/verify_distances.c

EXTRA_DIST += conf/flow.ini conf/flow-mincost.ini conf/flow-total.ini conf/instances/backbone.txt
