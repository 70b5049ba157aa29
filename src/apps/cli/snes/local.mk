mathland_SOURCES += %D%/report.c %D%/snes.c %D%/snes.h
