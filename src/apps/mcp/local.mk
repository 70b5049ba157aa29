libtools_la_SOURCES += %D%/content.c %D%/content.h %D%/manual.c %D%/manual.h %D%/server.c \
	%D%/server.h
