libtools_la_SOURCES += %D%/arithmetic.c %D%/builtin_names.c %D%/builtin_names.h %D%/expression.h \
	%D%/lexer.c %D%/lexer.h %D%/parse.c %D%/words.c
