if HAVE_CHECK
check_PROGRAMS += %D%/symbols
TESTS += %D%/symbols
endif
TESTS += %D%/trust.sh
EXTRA_DIST += %D%/fuzz_c_source.c %D%/fuzz_c_source.seeds %D%/fuzz_symbols.c \
	%D%/fuzz_symbols.seeds %D%/trust.sh
