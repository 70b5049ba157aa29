libtools_la_SOURCES += %D%/cells.c %D%/cells.h %D%/checks.c %D%/checks.h %D%/columns.c \
	%D%/columns.h %D%/operands.c %D%/operands.h %D%/parser.c %D%/parser.h \
	%D%/reader.c %D%/row.c %D%/row.h %D%/screen.c %D%/screen.h %D%/script.c \
	%D%/script.h %D%/table.c %D%/table.h %D%/tidy.c %D%/tidy.h %D%/value.c %D%/value.h
