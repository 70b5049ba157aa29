libtools_la_SOURCES += %D%/cart_tap.c %D%/cart_tap.h %D%/eeprom_file.c %D%/eeprom_file.h \
	%D%/input_player.c %D%/input_player.h %D%/input_script.c %D%/input_script.h %D%/picture.c \
	%D%/picture.h %D%/rotation.c %D%/rotation.h %D%/session.c %D%/session.h %D%/state_file.c \
	%D%/test_report.c %D%/test_report.h %D%/unpack.c %D%/unpack.h %D%/unpack_zip.c \
	%D%/unpack_zip.h %D%/wav.c %D%/wav.h
