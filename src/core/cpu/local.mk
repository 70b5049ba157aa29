libcore_la_SOURCES += %D%/clock.h %D%/cpu.c %D%/cpu.h %D%/cycles.h %D%/disassemble.c %D%/disassemble.h \
	%D%/loop.h %D%/loop_full.c %D%/loop_light.c %D%/loop_plain.c %D%/modes.h %D%/opcodes.def \
	%D%/operations.h
