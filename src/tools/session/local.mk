libtools_la_SOURCES += %D%/options.c %D%/save_file.c %D%/save_file.h %D%/saving.c %D%/session.c \
	%D%/session.h %D%/session_private.h %D%/state_file.c
