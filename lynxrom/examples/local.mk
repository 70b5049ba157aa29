INSTALLED_CARTS += %D%/stale-sign %D%/dot-product

# The debugger finds the sources beside the installed carts.
examplesdir = $(cartsdir)
dist_examples_DATA = %D%/stale-sign.s %D%/dot-product.c
