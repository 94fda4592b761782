# The BLAS that Clp links leaves threads behind, so its code must stay mapped.
if CUTTING_PLANE
pkglib_LTLIBRARIES += modules/support-simplex.la
endif
modules_support_simplex_la_CPPFLAGS = $(AM_CPPFLAGS) $(CUTTING_PLANE_CFLAGS)
modules_support_simplex_la_LDFLAGS = $(MODULE_FLAGS) -Wl,-z,nodelete
modules_support_simplex_la_LIBADD = libmwu.la $(CUTTING_PLANE_LIBS)
modules_support_simplex_la_SOURCES = engine/simplex/simplex.c engine/simplex/simplex.h
