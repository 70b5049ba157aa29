mathland_SOURCES += %D%/calc.c %D%/calc.h %D%/sh3.c %D%/snes.c %D%/suzy.c
