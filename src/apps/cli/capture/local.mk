mathland_SOURCES += %D%/capture.c %D%/upload.c %D%/upload.h
