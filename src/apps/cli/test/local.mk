mathland_SOURCES += %D%/expect.c %D%/expect.h %D%/test.c %D%/test_report.c \
	%D%/test_report.h
