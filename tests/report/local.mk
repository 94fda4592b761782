check_PROGRAMS += tests/report/test_report
TESTS += tests/report/test_report tests/report/command.sh
EXTRA_DIST += tests/report/command.sh

tests_report_test_report_SOURCES = tests/report/test_report.c engine/io/output.c
tests_report_test_report_CPPFLAGS = $(TEST_CPPFLAGS) -I$(srcdir)/engine
tests_report_test_report_LDADD = engine/libreport.la engine/libexperiment.la engine/libconfig.la \
	$(TEST_LIBS)
