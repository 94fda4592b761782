
# The mwu that wrote this project is used, unless PKG_CONFIG_PATH leads to another.
PKG_CONFIG ?= pkg-config
FIND = PKG_CONFIG_PATH="$$PKG_CONFIG_PATH":@PKGCONFIG@ $(PKG_CONFIG)
ask = $(or $(shell $(FIND) $(1) mwu),$(error $(PKG_CONFIG) cannot find mwu; set PKG_CONFIG_PATH))
MWU ?= $(call ask,--variable=program)
CFLAGS ?= -O2 -g -Wall -Wextra

@NAME@.so: @NAME@.c
	$(CC) $(CPPFLAGS) $(CFLAGS) -fPIC -fvisibility=hidden -shared $(LDFLAGS) -o $@ $^ \
	    $(call ask,--cflags --libs) $(LDLIBS)

solve: @NAME@.so
	$(MWU) solve $(PLUGIN) sample.txt --method $(METHOD) --eps $(EPS) --time-limit 60 \
	    --solution solution.json
	$(MWU) verify $(PLUGIN) sample.txt solution.json --json >verified.json
	@LC_ALL=C awk -v RS=, -F : -v optimum='$(OPTIMUM)' \
	    '/"lower"/ { lower = $$2 + 0 } /"upper"/ { upper = $$2 + 0 } END { \
	    printf "The verified interval [%.9g, %.9g] ", lower, upper; \
	    if (optimum == "") { print "has no OPTIMUM to be compared with."; exit } \
	    slack = 1e-6 * (optimum < 0 ? -optimum : optimum); \
	    holds = lower <= optimum + slack && upper >= optimum - slack; \
	    print (holds ? "holds" : "does not hold") " OPTIMUM = " optimum "."; \
	    if (!holds) print "If sample.txt has changed, set OPTIMUM in the Makefile, as a decimal."; \
	    exit !holds }' verified.json

compare: @NAME@.so
	$(MWU) run compare.ini -o results
	$(MWU) report results

clean:
	rm -f @NAME@.so solution.json verified.json

.PHONY: all check conform solve compare clean
.SUFFIXES:
