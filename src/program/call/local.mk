libtools_la_SOURCES += %D%/call.c %D%/call.h %D%/integer_type.c %D%/integer_type.h \
	%D%/prototype.c %D%/prototype.h %D%/scanner.c %D%/scanner.h %D%/start.c %D%/start.h
