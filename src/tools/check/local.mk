libtools_la_SOURCES += %D%/hazard_accesses.c %D%/hazard_interrupts.c %D%/hazard_operands.c \
	%D%/hazard_rules.h %D%/hazards.c %D%/hazards.h \
	%D%/overflow_use.c %D%/overflow_use.h
libtools_la_SOURCES += %D%/finding.c %D%/finding.h %D%/finding_print.c %D%/finding_print.h
libtools_la_SOURCES += %D%/follower.c %D%/follower.h %D%/follower_bus.h
