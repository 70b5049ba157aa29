libtools_la_SOURCES += %D%/adapter.h %D%/breakpoints.c %D%/code.c %D%/launch.c %D%/running.c \
	%D%/server.c %D%/server.h %D%/variables.c %D%/framing.c %D%/framing.h

include %D%/vscode/local.mk
