if CUTTING_PLANE
check_PROGRAMS += tests/blocks/test_random
TESTS += tests/blocks/test_random
check_PROGRAMS += tests/blocks/test_baselines
TESTS += tests/blocks/test_baselines
endif
tests_blocks_test_random_CPPFLAGS = $(TEST_CPPFLAGS) $(CUTTING_PLANE_CFLAGS)
tests_blocks_test_random_LDADD = $(TEST_LIBS) $(CUTTING_PLANE_LIBS)
tests_blocks_test_random_SOURCES = \
	tests/blocks/problem.c \
	tests/blocks/problem.h \
	tests/blocks/reference.c \
	tests/blocks/test_random.c

tests_blocks_test_baselines_CPPFLAGS = $(tests_blocks_test_random_CPPFLAGS)
tests_blocks_test_baselines_LDADD = $(tests_blocks_test_random_LDADD)
tests_blocks_test_baselines_SOURCES = \
	tests/blocks/problem.c \
	tests/blocks/problem.h \
	tests/blocks/reference.c \
	tests/blocks/test_baselines.c

check_PROGRAMS += tests/blocks/test_heuristic
TESTS += tests/blocks/test_heuristic
tests_blocks_test_heuristic_CPPFLAGS = $(TEST_CPPFLAGS)
tests_blocks_test_heuristic_LDADD = $(TEST_LIBS)
