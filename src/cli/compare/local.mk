mathland_SOURCES += %D%/cart.c %D%/compare.c %D%/compare.h %D%/json.c %D%/text.c
