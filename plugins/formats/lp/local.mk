noinst_LTLIBRARIES += plugins/formats/lp/liblp.la
plugins_formats_lp_liblp_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_formats_lp_liblp_la_LIBADD = plugins/formats/libgraph.la plugins/libarrays.la
plugins_formats_lp_liblp_la_SOURCES = \
	plugins/formats/lp/cplex.c \
	plugins/formats/lp/cplex.h \
	plugins/formats/lp/cplex_model.c \
	plugins/formats/lp/cplex_tokens.c \
	plugins/formats/lp/entries.c \
	plugins/formats/lp/entries.h \
	plugins/formats/lp/from_arrays.c \
	plugins/formats/lp/from_arrays.h \
	plugins/formats/lp/from_graph.c \
	plugins/formats/lp/general.c \
	plugins/formats/lp/general.h \
	plugins/formats/lp/labels.c \
	plugins/formats/lp/labels.h \
	plugins/formats/lp/model.c \
	plugins/formats/lp/model.h \
	plugins/formats/lp/mps.c \
	plugins/formats/lp/mps.h \
	plugins/formats/lp/mps_model.c \
	plugins/formats/lp/mps_records.c \
	plugins/formats/lp/orlib.c \
	plugins/formats/lp/pace.c \
	plugins/formats/lp/rail.c \
	plugins/formats/lp/read.c \
	plugins/formats/lp/readers.h \
	plugins/formats/lp/scp.c \
	plugins/formats/lp/sets.c \
	plugins/formats/lp/sets.h \
	plugins/common/tables.h \
	plugins/formats/lp/tables.c \
	plugins/formats/lp/tables.h \
	plugins/formats/lp/steiner.c
