libtools_la_SOURCES += %D%/call.c %D%/call.h %D%/prototype.c %D%/prototype.h %D%/start.c \
	%D%/start.h
