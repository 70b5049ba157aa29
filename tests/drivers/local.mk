TESTS += %D%/cc65.sh %D%/pins.sh
EXTRA_DIST += %D%/cc65.sh %D%/pins.sh %D%/stock.sh
