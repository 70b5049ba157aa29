if HAVE_CHECK
check_PROGRAMS += %D%/prototypes
TESTS += %D%/prototypes
endif
EXTRA_DIST += %D%/fuzz_prototype.c %D%/fuzz_prototype.seeds
