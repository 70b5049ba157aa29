mathland_SOURCES += %D%/budgets.c %D%/budgets.h \
	%D%/expect.c %D%/expect.h %D%/test.c %D%/test_report.c \
	%D%/test_report.h
