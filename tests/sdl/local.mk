EXTRA_DIST += %D%/devices.sh %D%/window.sh %D%/xvfb.sh %D%/fuzz_settings.c \
	%D%/fuzz_settings.seeds
TESTS += %D%/devices.sh

if HAVE_SDL
TESTS += %D%/window.sh
if HAVE_CHECK
check_PROGRAMS += %D%/events %D%/pacing %D%/parts
TESTS += %D%/events %D%/pacing %D%/parts
%C%_events_LDADD = $(LDADD) $(SDL_LIBS)
endif
endif
