libtools_la_SOURCES += %D%/address.c %D%/address.h %D%/bare_labels.c %D%/compiled.h %D%/elf.c \
	%D%/flow.h %D%/place.h \
	%D%/hardware.c %D%/labels.c %D%/ld65.c %D%/ld65.h %D%/ld65_compiled.c %D%/ld65_records.c \
	%D%/load.c %D%/match.c %D%/names.c %D%/overlays.c %D%/source_lines.c %D%/symbols.c \
	%D%/symbols.h %D%/table.h
libtools_la_SOURCES += %D%/code_walk.c %D%/code_walk.h %D%/moved_labels.c
libtools_la_SOURCES += %D%/ld65_samples.c
