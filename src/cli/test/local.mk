mathland_SOURCES += %D%/expect.c %D%/expect.h %D%/test.c
