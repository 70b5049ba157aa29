# No cart by itself: `mathland make-cart` carries it, and adds a log.
OTHER_CARTS += %D%/replay
EXTRA_DIST += %D%/replay.s

if HAVE_CC65
$(call cart_files,%D%/replay): lynxrom/probes/check.s lynxrom/probes/timed.s
endif
