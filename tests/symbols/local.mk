if HAVE_CHECK
check_PROGRAMS += %D%/symbols
TESTS += %D%/symbols
endif
EXTRA_DIST += %D%/fuzz_symbols.c %D%/fuzz_symbols.seeds
