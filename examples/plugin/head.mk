# make          builds the plugin @NAME@.so
# make check    tests it against the contract, and solves and verifies the sample
# make compare  runs every method, and writes results/report.html

# The optimum of sample.txt, as a decimal, from another solver or from paper. Change the two
# together, or leave this empty if it is not known.
OPTIMUM = 17.75767918

PLUGIN = ./@NAME@.so
METHOD = auto
EPS = 1e-3

all: @NAME@.so

check: conform solve

conform: @NAME@.so
	$(MWU) check $(PLUGIN) sample.txt
