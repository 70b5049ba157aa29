# The carts that are linked with our cart library. Tests build the others, with cl65.
bench_carts = $(addprefix %D%/bench/bench-,math cpu sprites audio)
OTHER_CARTS += $(bench_carts) %D%/cli/puppet %D%/debug/workout %D%/demo/buttons %D%/fixed/routines

if HAVE_CC65
$(call cart_files,%D%/fixed/routines): %D%/fixed/compiled.c

$(call cart_files,%D%/%): %D%/%.s $(cart_inputs)
	$(build_cart)

$(addprefix %D%/%,.lnx .o .sym .dbg): %D%/%.c $(cart_inputs)
	$(build_cart)
else
$(call cart_files,%D%/%): %D%/%.c ;
endif
