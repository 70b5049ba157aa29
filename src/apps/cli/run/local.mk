mathland_SOURCES += %D%/report.c %D%/run.c %D%/run.h
