libtools_la_SOURCES += %D%/activity.c %D%/activity.h %D%/history.c %D%/history.h %D%/operations.c \
	%D%/operations.h %D%/rewind.c %D%/rewind.h %D%/snapshots.c %D%/snapshots.h %D%/timeline.c \
	%D%/timeline.h
