libtools_la_SOURCES += %D%/backward.c %D%/breakpoints.c %D%/breakpoints.h %D%/calling.c \
	%D%/debugger.c %D%/debugger.h %D%/drawing.c %D%/drawing.h %D%/engine.h %D%/evaluate.c \
	%D%/evaluate.h %D%/forward.c %D%/hits.c %D%/location.c %D%/location.h \
	%D%/log_format.c %D%/log_format.h %D%/names.c %D%/names.h %D%/profiling.c %D%/replay.c \
	%D%/stepping.c %D%/triggers.c %D%/variables.c %D%/variables.h %D%/views.c %D%/views.h

include %D%/commands/local.mk
