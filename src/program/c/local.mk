libtools_la_SOURCES += %D%/calls.c %D%/calls.h %D%/conditions.c %D%/constants.c \
	%D%/declarations.c %D%/declared.c %D%/declared.h %D%/flags.c %D%/flags.h %D%/frames.c \
	%D%/frames.h %D%/lookup.c %D%/macros.c %D%/macros.h %D%/model.h %D%/parser.c %D%/parser.h \
	%D%/placing.c %D%/pool.c %D%/pool.h %D%/preprocessor.c %D%/preprocessor.h %D%/program.c \
	%D%/program.h %D%/sources.c %D%/sources.h %D%/stack_depth.c %D%/tagged.c %D%/tokens.c \
	%D%/tokens.h %D%/type_parse.c %D%/types.c %D%/types.h %D%/value.c %D%/value.h \
	%D%/value_text.c
