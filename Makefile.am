# One non-recursive build. Each folder adds its part in a local.mk.
ACLOCAL_AMFLAGS = -I build-aux/m4

# Plugins and oracles see the public headers only.
AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/engine/include -I$(srcdir)/oracles/include \
	-I$(srcdir)/plugins/include
AM_CFLAGS = -std=c11 -fvisibility=hidden -fno-math-errno $(OPENMP_CFLAGS) $(WARNING_CFLAGS)
ENGINE_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/engine
PLUGIN_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/plugins
MODULE_FLAGS = -module -avoid-version -shared -no-undefined
LIBRARY_VERSION = -version-info 1:0:1

bin_PROGRAMS =
lib_LTLIBRARIES =
noinst_LTLIBRARIES =
# Every shared object that is loaded by name is built as modules/NAME.la.
pkglib_LTLIBRARIES =
pkginclude_HEADERS =
check_PROGRAMS =
check_LTLIBRARIES =
TESTS =
EXTRA_DIST =
CLEANFILES =

include engine/local.mk
include engine/io/local.mk
include engine/certificate/local.mk
include engine/program/cli/local.mk
include oracles/local.mk
include plugins/local.mk
include plugins/formats/local.mk
include plugins/bmatch/local.mk
include plugins/cover/local.mk
include plugins/pack/local.mk
include plugins/flow/local.mk
include plugins/game/local.mk
include plugins/maxcut/local.mk
include plugins/lp/local.mk
include plugins/sdp/local.mk
include examples/local.mk
include examples/templates.mk
include docs/local.mk
include tests/local.mk
include tests/fuzz/local.mk
include conf/adapters/local.mk
include bench/local.mk

# libmwu finds its modules in the folder mwu beside itself; this link gives the build tree one.
all-local:
	@$(MKDIR_P) .libs && { test -h .libs/mwu || ln -s ../modules/.libs .libs/mwu; }

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = mwu.pc
EXTRA_DIST += bootstrap docs .ci .clang-format .clang-tidy

# Modules are relinked against the installed libraries, so under -j those must come first. The
# variable keeps Automake from taking this line for a rule in place of its own.
install_modules = install-pkglibLTLIBRARIES
$(install_modules): install-libLTLIBRARIES

# Libtool sets no run path for /usr/local/lib, and the loader finds that only through its cache.
install-exec-hook:
	@case '$(DESTDIR):$(libdir)' in :/usr/*) PATH="$$PATH:/sbin" ldconfig 2>/dev/null || \
	    echo 'Run ldconfig as root, so that libmwu is found.';; esac

# Libtool records the prefix as it links, so configuring again must relink all that follows.
EXTRA_libmwu_la_DEPENDENCIES = config.status
EXTRA_libmwu_oracles_la_DEPENDENCIES = config.status
