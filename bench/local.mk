# Python drives the benchmarks; nothing else needs it.
INTERPRETER = python3
PEER_INTERPRETER = bench/venv/bin/python
# The benchmarks time an installed copy: in the build tree, mwu is a shell script around it.
BENCH_MWU = --mwu bench/stage$(bindir)/mwu $(BENCH_FLAGS)
BENCH_ENVIRONMENT = LD_LIBRARY_PATH='$(abs_builddir)/bench/stage$(libdir)' \
	PYTHONPATH='$(abs_srcdir)/conf/adapters'
EXTRA_DIST += \
	bench/baseline.py \
	bench/bindings.py \
	bench/compare.py \
	bench/decompositions.py \
	bench/libraries.py \
	bench/markdown.py \
	bench/oracles.py \
	bench/oracles/lot-sizing.c \
	bench/oracles/routing.c \
	bench/oracles/unit-commitment.c \
	bench/overhead.py \
	bench/peers.py \
	bench/program.py \
	bench/ranks.py \
	bench/requirements.txt \
	bench/rounds.py \
	bench/scale.py \
	bench/semidefinite.py \
	bench/suites.py

.PHONY: bench bench-mpi bench-oracles bench-overhead bench-rounds bench-scale bench-stage
bench-stage: all
	@$(MAKE) $(AM_MAKEFLAGS) -s install DESTDIR='$(abs_builddir)/bench/stage' >bench.log 2>&1 || \
	    { cat bench.log; exit 1; }

# OpenBLAS is there to be fair: DSDP and CSDP are many times slower with the reference BLAS.
bench/venv/stamp: $(srcdir)/bench/requirements.txt
	$(srcdir)/bootstrap packages python3-venv dsdp coinor-csdp libopenblas0-pthread
	$(INTERPRETER) -m venv bench/venv
	$(PEER_INTERPRETER) -m pip -q install -r $(srcdir)/bench/requirements.txt
	touch $@

# With BASELINE=PROGRAM, the peer is that build of mwu.
bench: bench-stage
	@if test -n '$(BASELINE)'; then $(BENCH_ENVIRONMENT) $(INTERPRETER) -B \
	    $(srcdir)/bench/baseline.py --baseline '$(BASELINE)' $(BENCH_MWU); \
	else $(MAKE) $(AM_MAKEFLAGS) bench/venv/stamp && \
	    $(BENCH_ENVIRONMENT) $(PEER_INTERPRETER) -B $(srcdir)/bench/compare.py $(BENCH_MWU); fi

bench-mpi: bench-stage
	@$(BENCH_ENVIRONMENT) CC='$(CC)' $(INTERPRETER) -B $(srcdir)/bench/ranks.py \
	    --includedir 'bench/stage$(includedir)' --libdir 'bench/stage$(libdir)' $(BENCH_MWU)

bench-oracles: bench-stage
	@$(BENCH_ENVIRONMENT) CC='$(CC)' $(INTERPRETER) -B $(srcdir)/bench/oracles.py \
	    --includedir 'bench/stage$(includedir)' --libdir 'bench/stage$(libdir)' $(BENCH_MWU)

bench-overhead: bench-stage
	@$(BENCH_ENVIRONMENT) $(INTERPRETER) -B $(srcdir)/bench/overhead.py $(BENCH_MWU)

bench-rounds: bench-stage
	@$(BENCH_ENVIRONMENT) $(INTERPRETER) -B $(srcdir)/bench/rounds.py $(BENCH_MWU)

bench-scale: bench-stage
	@$(BENCH_ENVIRONMENT) $(INTERPRETER) -B $(srcdir)/bench/scale.py $(BENCH_MWU)

CLEANFILES += bench.log
distclean-local:
	rm -rf bench/stage bench/venv
