if HAVE_CHECK
check_PROGRAMS += %D%/parts
TESTS += %D%/parts
endif
sweep_scripts = %D%/calls.sh %D%/consoles.sh %D%/files.sh %D%/library.sh %D%/manual.sh \
	%D%/refusals.sh %D%/shards.sh
TESTS += $(sweep_scripts)
EXTRA_DIST += $(sweep_scripts) %D%/lib.sh %D%/fuzz_formula.c %D%/fuzz_formula.seeds \
	%D%/fuzz_shard.c %D%/fuzz_shard.seeds

EXTRA_PROGRAMS += %D%/bench
CLEANFILES += %D%/bench$(EXEEXT)
%C%_bench_SOURCES = %D%/bench.c
%C%_bench_LDADD = libtools.la libcore.la
bench-sweep: lynxrom/bench/bench-math.lnx lynxrom/fixed/fixed.lnx %D%/bench$(EXEEXT)
	@%D%/bench $(wordlist 1,2,$^)
.PHONY: bench-sweep
