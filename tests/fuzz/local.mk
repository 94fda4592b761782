FUZZ_FILES = tests/fuzz/rig.c tests/fuzz/targets.c tests/fuzz/targets.h engine/program/cli/losses.c
EXTRA_DIST += tests/fuzz/run.sh tests/fuzz/seeds tests/fuzz/findings

check_PROGRAMS += tests/fuzz/test_replay
TESTS += tests/fuzz/test_replay
tests_fuzz_test_replay_CPPFLAGS = $(TEST_CPPFLAGS) -I$(srcdir)/engine
tests_fuzz_test_replay_LDADD = engine/libconfig.la $(TEST_LIBS)
tests_fuzz_test_replay_SOURCES = tests/fuzz/test_replay.c tests/fuzz/scarce.c tests/fuzz/scarce.h $(FUZZ_FILES)

# Built only in the tree that run.sh configures for Clang. The modules call into its runtime.
EXTRA_PROGRAMS = tests/fuzz/fuzzer
EXTRA_tests_fuzz_fuzzer_DEPENDENCIES = $(pkglib_LTLIBRARIES)
tests_fuzz_fuzzer_CPPFLAGS = $(ENGINE_CPPFLAGS)
tests_fuzz_fuzzer_LDFLAGS = -fsanitize=fuzzer -export-dynamic -no-install
tests_fuzz_fuzzer_LDADD = engine/libconfig.la libmwu.la
tests_fuzz_fuzzer_SOURCES = tests/fuzz/fuzzer.c $(FUZZ_FILES)

.PHONY: fuzz
fuzz:
	@MAKE='$(MAKE)' $(SHELL) $(abs_srcdir)/tests/fuzz/run.sh
