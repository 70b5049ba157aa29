libtools_la_SOURCES += %D%/math_print.c %D%/math_print.h %D%/narration.c %D%/narration.h \
	%D%/trace.c %D%/trace.h
libtools_la_SOURCES += %D%/writer.c %D%/writer.h
