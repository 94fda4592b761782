TESTS += tests/check/conforming.sh tests/check/broken.sh tests/check/stock.sh
EXTRA_DIST += \
	tests/check/broken.sh \
	tests/check/conforming.sh \
	tests/check/menu.c \
	tests/check/spoil.c \
	tests/check/stock.c \
	tests/check/stock.sh

check_PROGRAMS += tests/check/test_generic
TESTS += tests/check/test_generic
tests_check_test_generic_CPPFLAGS = $(TEST_CPPFLAGS) $(JANSSON_CFLAGS)
tests_check_test_generic_LDADD = $(TEST_LIBS) $(JANSSON_LIBS)
