INSTALLED_CARTS += %D%/fixed
if HAVE_CC65
$(call cart_files,%D%/fixed): %D%/fixed-examples.s
endif

# The library is installed beside its cart, where the debugger also looks for sources.
fixeddir = $(cartsdir)
dist_fixed_DATA = %D%/fixed.h %D%/fixed.s %D%/fixed-examples.s
