pkginclude_HEADERS += engine/include/mwu/team.h
lib_LTLIBRARIES += libmwu.la
libmwu_la_CPPFLAGS = $(ENGINE_CPPFLAGS) $(JANSSON_CFLAGS)
libmwu_la_LDFLAGS = $(LIBRARY_VERSION) -no-undefined
libmwu_la_LIBADD = $(JANSSON_LIBS)
libmwu_la_SOURCES = \
	engine/core/array.c \
	engine/core/clp.h \
	engine/core/context.c \
	engine/core/context.h \
	engine/core/form.c \
	engine/core/form.h \
	engine/core/instance.c \
	engine/core/gap.h \
	engine/core/letters.h \
	engine/core/lines.h \
	engine/core/module.c \
	engine/core/module.h \
	engine/core/module_name.h \
	engine/core/objects.h \
	engine/core/options.c \
	engine/core/packed.c \
	engine/core/packed.h \
	engine/core/plugin.c \
	engine/core/script.c \
	engine/core/script.h \
	engine/core/vector.h \
	engine/solve/aggregate.c \
	engine/solve/answer.c \
	engine/solve/answer.h \
	engine/solve/atom.c \
	engine/solve/cap.c \
	engine/solve/cap.h \
	engine/solve/conflict.c \
	engine/solve/crew.c \
	engine/solve/crew.h \
	engine/solve/driver.c \
	engine/solve/dual.c \
	engine/solve/evaluation.c \
	engine/solve/evaluation.h \
	engine/solve/interim.c \
	engine/solve/interval.c \
	engine/solve/master.c \
	engine/solve/mend.c \
	engine/solve/mix.c \
	engine/solve/mix.h \
	engine/solve/oracle.c \
	engine/solve/pool.c \
	engine/solve/pool.h \
	engine/solve/primal.c \
	engine/solve/primal_pool.c \
	engine/solve/proof.c \
	engine/solve/result.c \
	engine/solve/run.c \
	engine/solve/run.h \
	engine/solve/settling.c \
	engine/solve/settling.h \
	engine/solve/setup.c \
	engine/solve/slater.c \
	engine/solve/slater.h \
	engine/solve/solver.h \
	engine/core/stall.h \
	engine/solve/start.c \
	engine/solve/start_file.c

pkginclude_HEADERS += \
	engine/include/mwu/base.h \
	engine/include/mwu/extensions.h \
	engine/include/mwu/method.h \
	engine/include/mwu/mwu.h \
	engine/include/mwu/options.h \
	engine/include/mwu/plugin.h \
	engine/include/mwu/random.h

include engine/methods/experts/local.mk
include engine/methods/local.mk
# The BLAS that Clp links leaves threads behind, so its code must stay mapped.
if CUTTING_PLANE
pkglib_LTLIBRARIES += modules/support-simplex.la
endif
modules_support_simplex_la_CPPFLAGS = $(ENGINE_CPPFLAGS) $(CUTTING_PLANE_CFLAGS)
modules_support_simplex_la_LDFLAGS = $(MODULE_FLAGS) -Wl,-z,nodelete
modules_support_simplex_la_LIBADD = libmwu.la $(CUTTING_PLANE_LIBS)
modules_support_simplex_la_SOURCES = engine/solve/simplex.c engine/solve/simplex.h
