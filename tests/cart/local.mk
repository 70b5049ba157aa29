if HAVE_CHECK
cart_suites = %D%/banks %D%/boot %D%/eeprom %D%/formats
check_PROGRAMS += $(cart_suites)
TESTS += $(cart_suites)
cart_images = %D%/images.c %D%/images.h
%C%_banks_SOURCES = %D%/banks.c $(cart_images)
%C%_boot_SOURCES = %D%/boot.c %D%/frames.c %D%/frames.h $(cart_images)
%C%_eeprom_SOURCES = %D%/eeprom.c $(cart_images)
%C%_formats_SOURCES = %D%/formats.c $(cart_images)
endif

cart_scripts = %D%/archives.sh %D%/manual.sh %D%/test-carts.sh
TESTS += $(cart_scripts)
EXTRA_DIST += $(cart_scripts) %D%/fuzz_archive.c %D%/fuzz_archive.seeds %D%/fuzz_cart.c \
	%D%/fuzz_cart.seeds
