libtools_la_SOURCES += %D%/cart_lines.c %D%/cart_lines.h %D%/cart_tap.c %D%/cart_tap.h \
	%D%/debug_port.c %D%/debug_port.h %D%/runner.c %D%/runner.h
