libtools_la_SOURCES += %D%/kept_saves.c %D%/kept_saves.h %D%/options.c %D%/save_file.c \
	%D%/save_file.h %D%/save_place.c %D%/saving.c %D%/session.c %D%/session.h \
	%D%/session_private.h %D%/settings.c %D%/settings.h %D%/state_file.c
