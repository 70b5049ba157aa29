libtools_la_SOURCES += %D%/game_frames.c %D%/game_frames.h %D%/json.c %D%/ledger.c %D%/ledger.h \
	%D%/places.c %D%/places.h %D%/print.c %D%/profile.h %D%/profiler.c %D%/profiler.h \
	%D%/trace_events.c %D%/trace_events.h %D%/waits.c %D%/waits.h
