check_PROGRAMS += tests/engine/test_contract tests/engine/test_planted tests/engine/test_repair
TESTS += tests/engine/test_contract tests/engine/test_planted tests/engine/test_repair

tests_engine_test_contract_CPPFLAGS = $(TEST_CPPFLAGS)
tests_engine_test_contract_LDADD = $(TEST_LIBS)
tests_engine_test_planted_CPPFLAGS = $(TEST_CPPFLAGS)
tests_engine_test_planted_LDADD = $(TEST_LIBS)
tests_engine_test_repair_CPPFLAGS = $(TEST_CPPFLAGS)
tests_engine_test_repair_LDADD = $(TEST_LIBS)

check_PROGRAMS += tests/engine/test_extras
TESTS += tests/engine/test_extras
tests_engine_test_extras_CPPFLAGS = $(TEST_CPPFLAGS)
tests_engine_test_extras_LDADD = $(TEST_LIBS)

check_PROGRAMS += tests/engine/test_balance
TESTS += tests/engine/test_balance
tests_engine_test_balance_CPPFLAGS = $(TEST_CPPFLAGS)
tests_engine_test_balance_LDADD = $(TEST_LIBS)

check_LTLIBRARIES += tests/engine/future.la
tests_engine_future_la_LDFLAGS = $(MODULE_FLAGS) -rpath $(abs_builddir)
