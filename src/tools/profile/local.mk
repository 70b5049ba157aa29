libtools_la_SOURCES += %D%/profiler.c %D%/profiler.h
