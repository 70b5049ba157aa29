if HAVE_CHECK
lynx_suites = %D%/bus %D%/busy %D%/determinism %D%/display %D%/null %D%/sandbox %D%/states %D%/timers
check_PROGRAMS += $(lynx_suites)
TESTS += $(lynx_suites)
endif

TESTS += %D%/loop_timings.sh %D%/manual.sh
EXTRA_DIST += %D%/loop_timings.sh %D%/manual.sh %D%/states.h %D%/format-1.state.gz \
	%D%/fuzz_console.c %D%/fuzz_console.seeds %D%/fuzz_state.c %D%/fuzz_state.seeds
