# Each example is a plugin as a user would write it, so is built against an installed mwu, by
# tests/program/gallery.sh and by `make bench-oracles`.
EXTRA_DIST += \
	examples/assignment/assignment.c examples/assignment/sample.txt \
	examples/cutting-stock/cutting-stock.c examples/cutting-stock/sample.txt \
	examples/held-karp/held-karp.c examples/held-karp/sample.txt \
	examples/matroid-intersection/matroid-intersection.c examples/matroid-intersection/sample.txt \
	examples/submodular/submodular.c examples/submodular/sample.txt \
	examples/trees/trees.c examples/trees/sample.txt
