libtools_la_SOURCES += %D%/canvas.c %D%/canvas.h %D%/font.c %D%/font.h %D%/panel.c %D%/panel.h \
	%D%/recorder.c %D%/recorder.h %D%/registers.c %D%/strip.c %D%/timeline.c %D%/timeline.h
