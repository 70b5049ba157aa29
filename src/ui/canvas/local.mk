libtools_la_SOURCES += %D%/canvas.c %D%/canvas.h %D%/font.c %D%/font.h
