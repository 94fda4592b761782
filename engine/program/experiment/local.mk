noinst_LTLIBRARIES += engine/libexperiment.la
engine_libexperiment_la_CPPFLAGS = $(ENGINE_CPPFLAGS) $(JANSSON_CFLAGS) $(XXHASH_CFLAGS)
engine_libexperiment_la_LIBADD = $(JANSSON_LIBS) $(XXHASH_LIBS)
engine_libexperiment_la_SOURCES = \
	engine/program/experiment/attempt.c \
	engine/program/experiment/attempt.h \
	engine/program/experiment/conflicts.c \
	engine/program/experiment/digest.c \
	engine/program/experiment/digest.h \
	engine/program/experiment/folder.c \
	engine/program/experiment/folder.h \
	engine/program/experiment/identity.c \
	engine/program/experiment/identity.h \
	engine/program/experiment/member.h \
	engine/program/experiment/record.c \
	engine/program/experiment/record.h \
	engine/program/experiment/schedule.c \
	engine/program/experiment/schedule.h \
	engine/program/experiment/slurm.c \
	engine/program/experiment/slurm.h \
	engine/program/experiment/slurm_submit.c \
	engine/program/experiment/store.c \
	engine/program/experiment/store.h \
	engine/program/experiment/survey.c \
	engine/program/experiment/survey.h \
	engine/program/experiment/verdict.c \
	engine/program/experiment/verdict.h \
	engine/program/experiment/watch.c \
	engine/program/experiment/watch.h \
	engine/program/experiment/worker.c \
	engine/program/experiment/worker.h
