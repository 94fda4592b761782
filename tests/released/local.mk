# v1 holds files that the first release wrote, with the host's names blanked. They never change.
RELEASED_TESTS = tests/released/stored.sh
TESTS += $(RELEASED_TESTS)
EXTRA_DIST += $(RELEASED_TESTS) tests/released/v1
