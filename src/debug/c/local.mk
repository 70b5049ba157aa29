libtools_la_SOURCES += %D%/frames.h %D%/program.h %D%/value.h %D%/without_c.c
