libtools_la_SOURCES += %D%/arguments.c %D%/calling.c %D%/code.c %D%/commands.h %D%/complete.c \
	%D%/drawing.c \
	%D%/data.c %D%/examine.c %D%/frames.c %D%/hardware.c %D%/help.c %D%/math.c %D%/memory.c \
	%D%/report.c %D%/running.c %D%/scripting.c %D%/session.c %D%/shell.c %D%/shell.h \
	%D%/stopping.c %D%/table.c %D%/timing.c
