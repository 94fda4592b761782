noinst_LTLIBRARIES += engine/libconfig.la
engine_libconfig_la_CPPFLAGS = $(ENGINE_CPPFLAGS) $(INIH_CFLAGS)
engine_libconfig_la_LIBADD = $(INIH_LIBS)
engine_libconfig_la_SOURCES = \
	engine/program/config/command.c \
	engine/program/config/command.h \
	engine/program/config/document.c \
	engine/program/config/document.h \
	engine/program/config/experiment.c \
	engine/program/config/experiment.h \
	engine/program/config/grid.c \
	engine/program/config/paths.c \
	engine/program/config/paths.h \
	engine/program/config/problem.c \
	engine/program/config/section.c \
	engine/program/config/section.h \
	engine/program/config/solver.c
