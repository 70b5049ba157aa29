libtools_la_SOURCES += %D%/bus.c %D%/bus.h %D%/math_print.c %D%/math_print.h %D%/narration.c \
	%D%/narration.h %D%/trace.c %D%/trace.h %D%/vcd.c %D%/vcd.h %D%/writer.c %D%/writer.h
