# SDL is loaded at run time (library.h), so only its headers are needed here.
libtools_la_SOURCES += %D%/player.h %D%/viewer.h
if HAVE_SDL
libtools_la_SOURCES += %D%/controls.c %D%/controls.h %D%/keyboard.c %D%/keyboard.h \
	%D%/layout.c %D%/layout.h %D%/library.c %D%/library.h %D%/overlay.c %D%/overlay.h \
	%D%/pacer.c %D%/pacer.h %D%/pads.c %D%/pads.h %D%/player.c \
	%D%/recording.c %D%/recording.h %D%/settings.c %D%/settings.h \
	%D%/speaker.c %D%/speaker.h %D%/viewer.c %D%/viewer_draw.c %D%/viewer_events.c \
	%D%/viewer_private.h %D%/window.c %D%/window.h
else
libtools_la_SOURCES += %D%/absent.c
endif
