mathland_SOURCES += %D%/answer.c %D%/answer.h %D%/debug.c %D%/debug.h %D%/prompt.c %D%/prompt.h
