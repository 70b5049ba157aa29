libcore_la_SOURCES += %D%/cart.c %D%/cart.h %D%/eeprom.c %D%/eeprom.h %D%/eeprom_guess.c \
	%D%/eeprom_guess.h %D%/formats.c %D%/formats.h %D%/frame.c %D%/frame.h %D%/loader.c \
	%D%/loader.h %D%/slot.c %D%/slot.h %D%/view.h %D%/warnings.c %D%/warnings.h
