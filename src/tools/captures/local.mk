libtools_la_SOURCES += %D%/capture.c %D%/capture.h %D%/channels.c %D%/channels.h %D%/follow.c \
	%D%/follow.h %D%/judge.c %D%/judge.h %D%/read_vcd.c %D%/read_zip.c \
	%D%/sprite_walk.c %D%/sprite_walk.h %D%/ticks.c %D%/ticks.h \
	%D%/verdict.h %D%/waveform.c %D%/waveform.h
