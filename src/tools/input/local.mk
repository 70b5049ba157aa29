libtools_la_SOURCES += %D%/opening.c %D%/player.c %D%/player.h %D%/recorder.c %D%/recorder.h %D%/script.c \
	%D%/script.h
