check_PROGRAMS += tests/program/test_config
TESTS += tests/program/test_config
tests_program_test_config_CPPFLAGS = $(TEST_CPPFLAGS) -I$(srcdir)/engine
tests_program_test_config_LDADD = engine/libconfig.la $(TEST_LIBS)

# The scripts test an installed mwu: a staged one under `make check`, the real one under
# `make installcheck`.
PROGRAM_TESTS = \
	tests/program/claims.sh \
	tests/program/endings.sh \
	tests/program/examples.sh \
	tests/program/gallery.sh \
	tests/program/generate.sh \
	tests/program/labels.sh \
	tests/program/manual.sh \
	tests/program/new.sh \
	tests/program/penalty.sh \
	tests/program/run.sh \
	tests/program/show.sh \
	tests/program/solve.sh \
	tests/program/tables.sh \
	tests/program/threads.sh \
	tests/program/tight.sh \
	tests/program/written.sh
TESTS += $(PROGRAM_TESTS) tests/program/references.sh
EXTRA_DIST += $(PROGRAM_TESTS) \
	tests/program/common.sh \
	tests/program/references.sh \
	tests/program/share.c \
	tests/program/test_gallery.py

TEST_EXTENSIONS = .sh
SH_LOG_COMPILER = $(SHELL)
PROGRAM_ENVIRONMENT = MWU_BINDIR='$(bindir)' MWU_LIBDIR='$(libdir)' \
	MWU_DOCDIR='$(docdir)' MWU_MANDIR='$(mandir)' MWU_COMPLETIONDIR='$(completiondir)' \
	MWU_INCLUDEDIR='$(includedir)' MWU_CC='$(CC) $(CFLAGS) $(LDFLAGS)'
AM_TESTS_ENVIRONMENT += export $(PROGRAM_ENVIRONMENT) MWU_STAGE='$(abs_builddir)/tests/stage';

# Installing relinks the modules in place, so it is done before any test starts.
check_DATA = tests/stage/stamp
tests/stage/stamp: $(bin_PROGRAMS) $(lib_LTLIBRARIES) $(pkglib_LTLIBRARIES) \
		$(pkginclude_HEADERS) mwu.pc $(MANUAL) $(dist_man_MANS) docs/completion.bash
	$(AM_V_GEN)rm -rf tests/stage && $(MKDIR_P) tests/stage && \
	if $(MAKE) $(AM_MAKEFLAGS) install DESTDIR='$(abs_builddir)/tests/stage' >$@.new 2>&1; \
	then mv $@.new $@; else cat $@.new; exit 1; fi

clean-local:
	rm -rf tests/stage

installcheck-local:
	for script in $(PROGRAM_TESTS) $(ABI_TESTS) $(RELEASED_TESTS); do \
	    $(PROGRAM_ENVIRONMENT) $(SHELL) $(srcdir)/$$script || exit; \
	done

EXTRA_DIST += tests/mpi/dear.c tests/mpi/ranks.sh
.PHONY: check-mpi
check-mpi: tests/stage/stamp
	$(AM_TESTS_ENVIRONMENT) $(SHELL) $(srcdir)/tests/mpi/ranks.sh
