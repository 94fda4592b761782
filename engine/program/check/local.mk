pkginclude_HEADERS += engine/include/mwu/probe.h
libmwu_la_SOURCES += engine/solve/atoms.h engine/solve/probe.c

noinst_LTLIBRARIES += engine/libcheck.la
engine_libcheck_la_CPPFLAGS = $(ENGINE_CPPFLAGS)
engine_libcheck_la_SOURCES = \
	engine/program/check/bounds.c \
	engine/program/check/declared.c \
	engine/program/check/optimal.c \
	engine/program/check/question.c \
	engine/program/check/ranges.c \
	engine/program/check/state.c \
	engine/program/check/stores.c \
	engine/program/check/suite.c \
	engine/program/check/suite.h \
	engine/program/check/threads.c \
	engine/program/check/trial.c \
	engine/program/check/trial.h \
	engine/program/check/whole.c
