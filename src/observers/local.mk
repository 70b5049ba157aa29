libtools_la_SOURCES += %D%/debug_port.c %D%/debug_port.h %D%/effect.c %D%/effect.h \
	%D%/hazard_accesses.c %D%/hazard_interrupts.c %D%/hazard_operands.c %D%/hazard_print.c \
	%D%/hazard_print.h %D%/hazard_rules.h %D%/hazards.c %D%/hazards.h \
	%D%/math_print.c %D%/math_print.h %D%/operations.c %D%/operations.h %D%/overflow_use.c \
	%D%/overflow_use.h %D%/trace.c %D%/trace.h
