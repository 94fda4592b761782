lib_LTLIBRARIES += libmwu-oracles.la
libmwu_oracles_la_LDFLAGS = $(LIBRARY_VERSION) -no-undefined
libmwu_oracles_la_LIBADD = libmwu.la
libmwu_oracles_la_SOURCES =

include oracles/knapsack.mk
include oracles/dijkstra.mk
include oracles/greedy.mk
include oracles/power.mk
