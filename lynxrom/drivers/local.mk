# tests/drivers builds these, with whichever cc65 is on the PATH.
EXTRA_DIST += %D%/clock.c %D%/eeprom.c %D%/files.c %D%/graphics.c %D%/joystick.c %D%/keys.c \
	%D%/report.c %D%/report.h %D%/serial.c %D%/sound.c %D%/uploader.c %D%/verdicts.c
