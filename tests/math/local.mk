if HAVE_CHECK
math_suites = %D%/arithmetic %D%/assumptions %D%/hosting %D%/registers
check_PROGRAMS += $(math_suites)
TESTS += $(math_suites)
endif
TESTS += %D%/calc.sh %D%/embedding.sh
EXTRA_DIST += %D%/block.h %D%/calc.sh %D%/embedding.sh %D%/fuzz_block.c %D%/fuzz_block.seeds

EXTRA_PROGRAMS += %D%/every-pair
CLEANFILES += %D%/every-pair$(EXEEXT)
%C%_every_pair_SOURCES = %D%/every_pair.c
%C%_every_pair_LDADD = libcore.la

.PHONY: check-multiplier
check-multiplier: %D%/every-pair$(EXEEXT)
	%D%/every-pair$(EXEEXT)
