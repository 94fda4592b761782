# A test is tests/AREA/test_NAME.c, listed in its area's local.mk. It finds modules by name.
TEST_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/plugins -I$(srcdir)/tests $(CMOCKA_CFLAGS)
TEST_LIBS = tests/libsupport.la libmwu.la libmwu-oracles.la $(CMOCKA_LIBS)
AM_TESTS_ENVIRONMENT = \
	export MWU_SOURCE='$(abs_srcdir)' MWU_BUILD='$(abs_builddir)'; unset MWU_PLUGIN_PATH;

check_LTLIBRARIES += tests/libsupport.la
tests_libsupport_la_CPPFLAGS = $(TEST_CPPFLAGS)
tests_libsupport_la_SOURCES = \
	tests/support/comma.c tests/support/comma.h \
	tests/support/files.c tests/support/files.h \
	tests/support/planted.c tests/support/planted.h \
	tests/support/watch.c tests/support/watch.h

include tests/abi/local.mk
include tests/released/local.mk
include tests/engine/local.mk
include tests/embedding/local.mk
include tests/experts/local.mk
include tests/text/local.mk
include tests/json/local.mk
include tests/blocks/local.mk
include tests/bmatch/local.mk
include tests/cover/local.mk
include tests/pack/local.mk
include tests/cutting_plane/local.mk
include tests/flow/local.mk
include tests/game/local.mk
include tests/graph/local.mk
include tests/maxcut/local.mk
include tests/lp/local.mk
include tests/sdp/local.mk
include tests/methods/local.mk
include tests/program/local.mk
include tests/check/local.mk
include tests/slurm/local.mk
include tests/report/local.mk
include tests/experiment/local.mk
