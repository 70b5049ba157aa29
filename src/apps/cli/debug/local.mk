mathland_SOURCES += %D%/debug.c %D%/prompt.c %D%/prompt.h
