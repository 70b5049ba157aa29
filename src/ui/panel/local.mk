libtools_la_SOURCES += %D%/panel.c %D%/panel.h %D%/registers.c %D%/strip.c
