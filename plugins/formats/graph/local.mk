noinst_LTLIBRARIES += plugins/formats/libgraph.la
plugins_formats_libgraph_la_CPPFLAGS = $(PLUGIN_CPPFLAGS) $(EXPAT_CFLAGS)
plugins_formats_libgraph_la_LIBADD = \
	plugins/formats/libmatrix.la plugins/formats/libsdpa.la plugins/formats/libnames.la \
	$(EXPAT_LIBS)
plugins_formats_libgraph_la_SOURCES = \
	plugins/formats/graph/build.c \
	plugins/formats/graph/dimacs.c \
	plugins/formats/graph/edges.c \
	plugins/formats/graph/graph.h \
	plugins/formats/graph/gml.c \
	plugins/formats/graph/graphml.c \
	plugins/formats/graph/grid.c \
	plugins/formats/graph/gset.c \
	plugins/formats/graph/ids.c \
	plugins/formats/graph/ids.h \
	plugins/formats/graph/listing.c \
	plugins/formats/graph/metis.c \
	plugins/formats/graph/mtx.c \
	plugins/formats/graph/named.c \
	plugins/formats/graph/named.h \
	plugins/formats/graph/plain.c \
	plugins/formats/graph/read.c \
	plugins/formats/graph/reader.h \
	plugins/formats/graph/sdpa.c
