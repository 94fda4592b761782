AC_PREREQ([2.69])
AC_INIT([mwu], [0.2.0])
AC_CONFIG_SRCDIR([engine/include/mwu/mwu.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-extra-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
LT_INIT([dlopen disable-static])
AC_OPENMP
AC_SEARCH_LIBS([exp], [m])
AC_SEARCH_LIBS([dlopen], [dl])

PKG_CHECK_MODULES([INIH], [inih])
PKG_CHECK_MODULES([JANSSON], [jansson])
PKG_CHECK_MODULES([XXHASH], [libxxhash])
PKG_CHECK_MODULES([ARCHIVE], [libarchive zlib libzstd])
AC_CHECK_HEADER([bzlib.h], [], [AC_MSG_ERROR([the header of libbz2 is missing])])
PKG_CHECK_MODULES([EXPAT], [expat])
PKG_CHECK_MODULES([UTF8PROC], [libutf8proc])
PKG_CHECK_MODULES([CMOCKA], [cmocka])
# SuiteSparse 5 has no pkg-config file.
AC_CHECK_HEADER([suitesparse/cholmod.h], [], [AC_MSG_ERROR([CHOLMOD's header is missing])])
AC_CHECK_LIB([cholmod], [cholmod_l_factorize], [AC_SUBST([CHOLMOD_LIBS], [-lcholmod])],
  [AC_MSG_ERROR([the CHOLMOD library is missing])])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
WARNING_CFLAGS="-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla"
# clang warns where it leaves an `omp simd` loop scalar, which is no fault.
AC_CHECK_DECL([__clang__], [WARNING_CFLAGS="$WARNING_CFLAGS -Wno-pass-failed"])
AS_IF([test "x$enable_werror" = xyes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_SUBST([WARNING_CFLAGS])

# Clp's headers do not pass our warnings, so they count as the system's.
PKG_CHECK_MODULES([CUTTING_PLANE], [clp lapack blas],
  [cutting_plane=yes
   CUTTING_PLANE_CFLAGS=`echo " $CUTTING_PLANE_CFLAGS" | sed 's/ -I/ -isystem /g'`],
  [AS_IF([test "x$enable_werror" = xyes],
     [AC_MSG_ERROR([Clp or LAPACK is missing, and --enable-werror builds every module])],
     [AC_MSG_WARN([Clp or LAPACK is missing, so cutting-plane and column-generation are left out])])])
AM_CONDITIONAL([CUTTING_PLANE], [test "x$cutting_plane" = xyes])

AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [leave out the module for mwu solve --mpi])])
AS_IF([test "x$with_mpi" != xno],
  [PKG_CHECK_MODULES([MPI], [mpi-c], [mpi=yes],
     [PKG_CHECK_MODULES([MPI], [ompi-c], [mpi=yes],
        [PKG_CHECK_MODULES([MPI], [mpich], [mpi=yes], [mpi=no])])])])
AS_IF([test "x$with_mpi$mpi" = xyesno], [AC_MSG_ERROR([MPI is missing])])
MPI_CFLAGS=`echo " $MPI_CFLAGS" | sed 's/ -I/ -isystem /g'`
AM_CONDITIONAL([MPI], [test "x$mpi" = xyes])

AC_CONFIG_FILES([Makefile mwu.pc])
AC_OUTPUT
