libtools_la_SOURCES += %D%/panel.c %D%/panel.h %D%/recorder.c %D%/recorder.h %D%/registers.c \
	%D%/strip.c %D%/timeline.c %D%/timeline.h
