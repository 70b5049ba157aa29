PROBES = %D%/probe-assume %D%/probe-carry %D%/probe-timing
INSTALLED_CARTS += $(PROBES) %D%/bll-receiver
EXTRA_DIST += %D%/bll-receiver.s %D%/check.h %D%/check.s \
	%D%/probe-assume.c %D%/probe-carry.c %D%/probe-timing.c \
	%D%/probe.c %D%/probe.h %D%/stopwatch.c %D%/stopwatch.h %D%/timed.s

$(call cart_files,$(PROBES)): %D%/probe.c %D%/check.s
$(call cart_files,%D%/probe-assume %D%/probe-timing): %D%/stopwatch.c %D%/timed.s
