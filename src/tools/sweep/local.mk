libtools_la_SOURCES += %D%/exact_sum.c %D%/exact_sum.h %D%/formula.c %D%/formula.h \
	%D%/grid.c %D%/grid.h %D%/inputs.c %D%/inputs.h \
	%D%/json_read.c %D%/json_write.c %D%/leftovers.c %D%/leftovers.h %D%/merge.c %D%/plan.c \
	%D%/plan.h %D%/summary.c %D%/summary.h %D%/sweep.c %D%/sweep.h %D%/tally.c %D%/tally.h \
	%D%/trial.c %D%/trial.h %D%/variant.c %D%/variant.h
