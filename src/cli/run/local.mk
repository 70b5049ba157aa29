mathland_SOURCES += %D%/files.c %D%/files.h %D%/report.c %D%/run.c %D%/run.h
