libcore_la_SOURCES += %D%/alu.c %D%/alu.h %D%/ppu.c %D%/ppu.h %D%/state.c %D%/units.c %D%/units.h
pkginclude_HEADERS += src/core/include/mathland/snes.h
