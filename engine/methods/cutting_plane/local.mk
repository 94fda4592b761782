# Built as a user's method would be: it reaches the solve through the public headers alone.
if CUTTING_PLANE
pkglib_LTLIBRARIES += modules/cutting-plane.la
endif
modules_cutting_plane_la_CPPFLAGS = $(ENGINE_CPPFLAGS) $(CUTTING_PLANE_CFLAGS)
modules_cutting_plane_la_LDFLAGS = $(MODULE_FLAGS)
modules_cutting_plane_la_LIBADD = libmwu.la $(CUTTING_PLANE_LIBS)
modules_cutting_plane_la_SOURCES = \
	engine/methods/cutting_plane/centre.c \
	engine/methods/cutting_plane/centre.h \
	engine/methods/cutting_plane/cuts.c \
	engine/methods/cutting_plane/cuts.h \
	engine/methods/cutting_plane/hull.c \
	engine/methods/cutting_plane/hull.h \
	engine/methods/cutting_plane/method.c
