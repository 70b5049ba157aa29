hazard_carts = %D%/hazard-busy-write %D%/hazard-drawn-over %D%/hazard-early-read \
	%D%/hazard-interrupt %D%/hazard-lost-overflow %D%/hazard-qbert-root %D%/hazard-remainder \
	%D%/hazard-signed-8000 %D%/hazard-sprites-running %D%/hazard-stale-sign %D%/hazard-unset \
	%D%/hazard-wiped-high-byte
INSTALLED_CARTS += $(hazard_carts) $(addsuffix -fixed,$(hazard_carts))

# The debugger finds the sources beside the installed carts.
hazardsdir = $(cartsdir)
dist_hazards_DATA = %D%/hazards.inc $(addsuffix .s,$(hazard_carts))

if HAVE_CC65
# A corrected twin is its cart's source with FIXED defined.
$(call cart_files,%D%/%-fixed): %D%/%.s $(cart_inputs)
	$(call build_cart,FIXED)
endif
