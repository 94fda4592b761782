libmwu_oracles_la_SOURCES += oracles/greedy.c oracles/intersect.c
pkginclude_HEADERS += oracles/include/mwu/greedy.h
