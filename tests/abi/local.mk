# v1 holds the public headers of 0.1.0, and v2 those that 0.2.0 added or changed. Neither changes.
ABI_TESTS = tests/abi/exports.sh tests/abi/frozen.sh
TESTS += $(ABI_TESTS)
EXTRA_DIST += $(ABI_TESTS) \
	tests/abi/declarations.awk \
	tests/abi/headers.sh \
	tests/abi/host.c \
	tests/abi/method.c \
	tests/abi/plugin.c \
	tests/abi/v1 \
	tests/abi/v2
