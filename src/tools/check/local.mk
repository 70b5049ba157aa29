libtools_la_SOURCES += %D%/finding.c %D%/finding.h %D%/finding_print.c %D%/finding_print.h \
	%D%/follower.c %D%/follower.h %D%/follower_bus.h
libtools_la_SOURCES += %D%/hazards.c %D%/hazards.h %D%/hazard_kinds.c %D%/hazard_rules.h \
	%D%/check_report.c %D%/check_report.h %D%/selection.c %D%/selection.h \
	%D%/crashes.c %D%/layout.c %D%/layout.h \
	%D%/hazard_accesses.c %D%/hazard_interrupts.c %D%/hazard_operands.c \
	%D%/overflow_use.c %D%/overflow_use.h \
	%D%/program_check.c %D%/program_rules.h %D%/hardware_rules.c %D%/stacks.c \
	%D%/stray_writes.c %D%/torn_reads.c %D%/unset_values.c
