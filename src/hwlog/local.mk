libtools_la_SOURCES += %D%/cart_output.c %D%/cart_output.h %D%/cells.c %D%/cells.h %D%/chip.h \
	%D%/chips.c %D%/chips.h %D%/columns.c %D%/columns.h %D%/fit.c %D%/fit.h %D%/parser.c \
	%D%/parser.h %D%/reader.c %D%/reader.h %D%/replay.c %D%/replay.h %D%/screen.c %D%/screen.h \
	%D%/screen_rows.c %D%/script.c %D%/script.h %D%/search.c %D%/search.h %D%/sh3_bench.c \
	%D%/sh3_bench.h %D%/sh3_chip.c %D%/sh3_syntax.c %D%/sh3_syntax.h %D%/snes_chip.c \
	%D%/step.c %D%/step.h %D%/suzy_chip.c %D%/table.c %D%/table.h %D%/tidy.c %D%/tidy.h \
	%D%/transcript.c %D%/transcript.h %D%/value.c %D%/value.h %D%/verdict.h
