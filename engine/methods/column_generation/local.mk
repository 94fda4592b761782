# Built as a user's method would be: it reaches the solve through the public headers alone.
if CUTTING_PLANE
pkglib_LTLIBRARIES += modules/column-generation.la
endif
modules_column_generation_la_CPPFLAGS = $(ENGINE_CPPFLAGS) $(CUTTING_PLANE_CFLAGS)
modules_column_generation_la_LDFLAGS = $(MODULE_FLAGS)
modules_column_generation_la_LIBADD = libmwu.la $(CUTTING_PLANE_LIBS)
modules_column_generation_la_SOURCES = \
	engine/methods/column_generation/master.c \
	engine/methods/column_generation/master.h \
	engine/methods/column_generation/method.c
