# make          builds the method @NAME@.so
# make check    solves the sample with it, and verifies the solution
# make compare  runs it beside every other method, and writes results/report.html

# The optimum of sample.txt, a set cover in OR-Library form. Change the two together.
OPTIMUM = 13.5

PLUGIN = cover
METHOD = ./@NAME@.so
EPS = 1e-2

all: @NAME@.so

check: solve
