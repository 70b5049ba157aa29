libtools_la_SOURCES += %D%/builtin_names.c %D%/builtin_names.h %D%/lexer.c %D%/lexer.h
