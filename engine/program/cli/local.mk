include engine/program/check/local.mk
include engine/program/config/local.mk
include engine/program/experiment/local.mk
include engine/program/report/local.mk

# Built in its own folder, as .libs/mwu at the top is where libmwu finds its modules.
bin_PROGRAMS += engine/program/cli/mwu
engine_program_cli_mwu_CPPFLAGS = $(ENGINE_CPPFLAGS) $(JANSSON_CFLAGS)
engine_program_cli_mwu_LDADD = engine/libcheck.la \
	engine/libreport.la engine/libexperiment.la engine/libconfig.la libmwu.la
engine_program_cli_mwu_SOURCES = \
	engine/program/cli/arguments.c \
	engine/program/cli/check.c \
	engine/program/cli/command.h \
	engine/program/cli/console.c \
	engine/program/cli/console.h \
	engine/program/cli/csv.c \
	engine/program/cli/csv.h \
	engine/program/cli/collect.c \
	engine/program/cli/collect.h \
	engine/program/cli/experts.c \
	engine/program/cli/generate.c \
	engine/program/cli/help.c \
	engine/program/cli/interrupt.c \
	engine/program/cli/interval.c \
	engine/program/cli/interval.h \
	engine/program/cli/list.c \
	engine/program/cli/losses.c \
	engine/program/cli/losses.h \
	engine/program/cli/main.c \
	engine/program/cli/new.c \
	engine/program/cli/picture.c \
	engine/program/cli/picture.h \
	engine/program/cli/picture_layout.c \
	engine/program/cli/progress.c \
	engine/program/cli/progress.h \
	engine/program/cli/ranks.c \
	engine/program/cli/ranks.h \
	engine/program/cli/report.c \
	engine/program/cli/run.c \
	engine/program/cli/show.c \
	engine/program/cli/solve.c \
	engine/program/cli/subject.c \
	engine/program/cli/subject.h \
	engine/program/cli/table.c \
	engine/program/cli/table.h \
	engine/program/cli/templates.h \
	engine/program/cli/trace.c \
	engine/program/cli/trace.h \
	engine/program/cli/verify.c \
	engine/io/output.c

noinst_SCRIPTS = mwu
CLEANFILES += mwu
mwu: engine/program/cli/mwu$(EXEEXT)
	$(AM_V_at)test -h $@ || ln -s engine/program/cli/mwu $@

if MPI
pkglib_LTLIBRARIES += modules/support-mpi.la
endif
modules_support_mpi_la_CPPFLAGS = $(ENGINE_CPPFLAGS) $(JANSSON_CFLAGS) $(MPI_CFLAGS)
modules_support_mpi_la_LDFLAGS = $(MODULE_FLAGS)
modules_support_mpi_la_LIBADD = $(MPI_LIBS)
modules_support_mpi_la_SOURCES = engine/program/cli/mpi.c
