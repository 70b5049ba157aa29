mathland_SOURCES += %D%/profiling.c %D%/profiling.h %D%/report.c %D%/run.c %D%/run.h
