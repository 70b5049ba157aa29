libtools_la_SOURCES += %D%/cart_output.c %D%/cart_output.h %D%/cart_replay.c %D%/cart_replay.h \
	%D%/chip.h %D%/chips.c %D%/chips.h %D%/fit.c %D%/fit.h %D%/post.c %D%/post.h \
	%D%/reader.h %D%/replay.c \
	%D%/replay.h %D%/report.c %D%/report.h %D%/search.c %D%/search.h %D%/sh3_bench.c \
	%D%/sh3_bench.h %D%/sh3_chip.c %D%/sh3_syntax.c %D%/sh3_syntax.h %D%/snes_chip.c %D%/step.h \
	%D%/summary.c %D%/summary.h %D%/suzy_chip.c %D%/transcript.c %D%/transcript.h %D%/verdict.h

include %D%/maker/local.mk
include %D%/read/local.mk
