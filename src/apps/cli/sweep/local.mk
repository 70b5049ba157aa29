mathland_SOURCES += %D%/debug_command.c %D%/options.c %D%/plot.c %D%/report.c %D%/routine.c %D%/sweep.c \
	%D%/sweep.h
