mathland_SOURCES += %D%/capture.c %D%/capture.h %D%/upload.c
