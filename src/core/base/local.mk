libcore_la_SOURCES += %D%/archive.c %D%/archive.h %D%/bus_rules.h %D%/compiler.h %D%/error.c %D%/error.h %D%/tags.h %D%/ticks.h
libcore_la_SOURCES += %D%/assumption.c %D%/assumption.h
pkginclude_HEADERS += src/core/include/mathland/assumption.h
