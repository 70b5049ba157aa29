libtools_la_SOURCES += %D%/call.c %D%/call.h %D%/places.c %D%/places.h %D%/prototype.c \
	%D%/prototype.h %D%/start.c %D%/start.h
