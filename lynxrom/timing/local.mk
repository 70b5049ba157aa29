INSTALLED_CARTS += %D%/loops
$(call cart_files,%D%/loops): %D%/stopwatch.s
EXTRA_DIST += %D%/loops.c %D%/stopwatch.s

OTHER_CARTS += %D%/nops %D%/polling
EXTRA_DIST += %D%/nops.s %D%/polling.s
