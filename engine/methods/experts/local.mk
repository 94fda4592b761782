libmwu_la_SOURCES += \
	engine/methods/experts/experts.c \
	engine/methods/experts/rules.c \
	engine/methods/experts/rules.h

pkginclude_HEADERS += engine/include/mwu/experts.h
