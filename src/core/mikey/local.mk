libcore_la_SOURCES += %D%/audio.c %D%/audio.h %D%/audio_channel.c %D%/audio_channel.h \
	%D%/audio_kernel.c %D%/audio_mixer.c %D%/audio_mixer.h %D%/audio_shifter.c \
	%D%/audio_shifter.h %D%/display.c %D%/display.h %D%/io_port.c %D%/io_port.h %D%/mikey.c \
	%D%/mikey.h %D%/timers.c %D%/timers.h %D%/uart.c %D%/uart.h %D%/uart_frame.h \
	%D%/uart_receiver.c %D%/uart_receiver.h %D%/uart_wire.c %D%/uart_wire.h
