INSTALLED_CARTS += %D%/loops
$(call cart_files,%D%/loops): %D%/stopwatch.s
EXTRA_DIST += %D%/loops.c %D%/stopwatch.s

captured_carts = %D%/nops %D%/nops-slow %D%/nops-78hz %D%/polling
OTHER_CARTS += $(captured_carts)
EXTRA_DIST += $(captured_carts:=.s) %D%/captured.inc %D%/nops.inc
