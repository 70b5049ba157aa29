libtools_la_SOURCES += %D%/address.c %D%/address.h %D%/elf.c %D%/hardware.c %D%/labels.c \
	%D%/ld65.c %D%/load.c %D%/source_lines.c %D%/symbols.c %D%/symbols.h %D%/table.h
