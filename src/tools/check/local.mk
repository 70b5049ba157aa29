libtools_la_SOURCES += %D%/hazard_accesses.c %D%/hazard_interrupts.c %D%/hazard_operands.c \
	%D%/hazard_print.c %D%/hazard_print.h %D%/hazard_rules.h %D%/hazards.c %D%/hazards.h \
	%D%/overflow_use.c %D%/overflow_use.h
