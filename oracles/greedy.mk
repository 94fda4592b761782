libmwu_oracles_la_SOURCES += oracles/greedy.c
pkginclude_HEADERS += oracles/include/mwu/greedy.h
