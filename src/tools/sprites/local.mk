libtools_la_SOURCES += %D%/frame.c %D%/frame.h %D%/image.c %D%/image.h %D%/json.c \
	%D%/pixel.c %D%/pixel.h %D%/scan.c %D%/scan.h %D%/tracing.c %D%/tracing.h
