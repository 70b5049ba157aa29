# SDL is loaded at run time (library.h), so only its headers are needed here.
libtools_la_SOURCES += %D%/player.h %D%/viewer.h
if HAVE_SDL
libtools_la_SOURCES += %D%/action.h %D%/canvas.c %D%/canvas.h %D%/clock.c %D%/clock.h \
	%D%/font.c %D%/font.h %D%/keyboard.c %D%/keyboard.h %D%/layout.c %D%/layout.h \
	%D%/library.c %D%/library.h %D%/overlay.c %D%/overlay.h %D%/pacer.c %D%/pacer.h \
	%D%/pads.c %D%/pads.h %D%/panel.c %D%/panel.h %D%/panel_registers.c %D%/panel_strip.c \
	%D%/player.c %D%/recorder.c %D%/recorder.h %D%/rewind.c %D%/rewind.h %D%/speaker.c \
	%D%/speaker.h %D%/timeline.c %D%/timeline.h %D%/viewer.c %D%/viewer_draw.c \
	%D%/viewer_events.c %D%/viewer_private.h %D%/window.c %D%/window.h
else
libtools_la_SOURCES += %D%/absent.c
endif
