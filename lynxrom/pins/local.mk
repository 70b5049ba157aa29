INSTALLED_CARTS += %D%/probe-pins
EXTRA_DIST += %D%/probe-pins.c %D%/readings.s

$(call cart_files,%D%/probe-pins): %D%/readings.s
