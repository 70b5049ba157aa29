libtools_la_SOURCES += %D%/beam.c %D%/beam.h %D%/bench.c %D%/bench.h %D%/bus.c %D%/bus.h \
	%D%/check.c %D%/check.h %D%/check_alu.c %D%/check_ppu.c %D%/check_state.h %D%/cpu.c %D%/cpu.h \
	%D%/disassemble.c %D%/disassemble.h %D%/dma.c %D%/modes.h \
	%D%/opcodes.def %D%/padding.c %D%/padding.h %D%/polling.c %D%/polling.h %D%/registers.c \
	%D%/registers.h %D%/rom.c %D%/rom.h %D%/video.c %D%/video.h
libtools_la_SOURCES += %D%/check_operands.c %D%/pads.c %D%/pads.h %D%/sound.c %D%/sound.h \
	%D%/trace.c %D%/trace.h
