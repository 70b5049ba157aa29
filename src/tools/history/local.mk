libtools_la_SOURCES += %D%/operations.c %D%/operations.h %D%/snapshots.c %D%/snapshots.h
