if HAVE_CHECK
check_PROGRAMS += %D%/cpu %D%/examples %D%/units %D%/waits
TESTS += %D%/cpu %D%/examples %D%/units %D%/waits
%C%_examples_SOURCES = %D%/examples.c %D%/host.h
%C%_units_SOURCES = %D%/units.c %D%/host.h
endif
snes_scripts = %D%/bench.sh %D%/commands.sh %D%/hazards.sh %D%/worked_examples.sh
TESTS += $(snes_scripts)
EXTRA_DIST += $(snes_scripts) %D%/build.sh %D%/programs %D%/fuzz_rom.c %D%/fuzz_rom.seeds

EXTRA_PROGRAMS += %D%/exhaustive
CLEANFILES += %D%/exhaustive
%C%_exhaustive_SOURCES = %D%/exhaustive.c %D%/host.h
%C%_exhaustive_LDADD = libcore.la

.PHONY: check-snes-exhaustive
check-snes-exhaustive: %D%/exhaustive$(EXEEXT)
	./$<
