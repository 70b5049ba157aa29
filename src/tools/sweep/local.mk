libtools_la_SOURCES += %D%/caller.c %D%/caller.h %D%/exact_sum.c %D%/exact_sum.h %D%/explain.c \
	%D%/explore.c %D%/formula.c %D%/formula.h %D%/grid.c %D%/grid.h %D%/inputs.c %D%/inputs.h \
	%D%/json_read.c %D%/json_write.c %D%/layout.c %D%/layout.h %D%/merge.c %D%/path.c %D%/path.h \
	%D%/plan.c %D%/plan.h %D%/running.c %D%/running.h %D%/stray.c %D%/stray.h %D%/summary.c \
	%D%/summary.h %D%/survey.c %D%/sweep.c %D%/sweep.h %D%/tally.c %D%/tally.h %D%/trial.c \
	%D%/trial.h %D%/variant.c %D%/variant.h
