lib_LTLIBRARIES += libmwu.la
libmwu_la_CPPFLAGS = $(ENGINE_CPPFLAGS) $(JANSSON_CFLAGS)
libmwu_la_LDFLAGS = $(LIBRARY_VERSION) -no-undefined
libmwu_la_LIBADD = $(JANSSON_LIBS)
libmwu_la_SOURCES = \
	engine/core/array.c \
	engine/core/context.c \
	engine/core/context.h \
	engine/core/form.c \
	engine/core/form.h \
	engine/core/instance.c \
	engine/core/gap.h \
	engine/core/letters.h \
	engine/core/module.c \
	engine/core/module.h \
	engine/core/module_name.h \
	engine/core/objects.h \
	engine/core/options.c \
	engine/core/plugin.c \
	engine/core/vector.h \
	engine/run/aggregate.c \
	engine/run/anchor.c \
	engine/run/anchor.h \
	engine/run/answer.c \
	engine/run/answer.h \
	engine/run/appraisal.c \
	engine/run/appraisal.h \
	engine/run/atom.c \
	engine/run/cap.c \
	engine/run/cap.h \
	engine/run/driver.c \
	engine/run/dual.c \
	engine/run/interval.c \
	engine/run/master.c \
	engine/run/master.h \
	engine/run/mix.c \
	engine/run/mix.h \
	engine/run/oracle.c \
	engine/run/pool.c \
	engine/run/pool.h \
	engine/run/primal.c \
	engine/run/primal_pool.c \
	engine/run/result.c \
	engine/run/run.c \
	engine/run/run.h \
	engine/run/settling.c \
	engine/run/settling.h \
	engine/run/solver.c \
	engine/run/solver.h \
	engine/run/stall.h \
	engine/run/start.c

pkginclude_HEADERS += \
	engine/include/mwu/base.h \
	engine/include/mwu/extensions.h \
	engine/include/mwu/method.h \
	engine/include/mwu/mwu.h \
	engine/include/mwu/options.h \
	engine/include/mwu/plugin.h \
	engine/include/mwu/random.h

include engine/experts/local.mk
include engine/methods/local.mk
include engine/simplex/local.mk
