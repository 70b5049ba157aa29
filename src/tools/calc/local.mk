libtools_la_SOURCES += %D%/calc.h %D%/sh3.c %D%/sh3.h %D%/snes.c %D%/snes.h %D%/suzy.c %D%/suzy.h
