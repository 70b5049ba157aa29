libtools_la_SOURCES += %D%/unpack.c %D%/unpack.h %D%/unpack_zip.c %D%/unpack_zip.h
