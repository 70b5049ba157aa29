libcore_la_SOURCES += %D%/instructions.c %D%/instructions.h %D%/unit.c %D%/unit.h
pkginclude_HEADERS += src/core/include/mathland/sh3.h
