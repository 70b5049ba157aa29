if HAVE_CHECK
check_PROGRAMS += %D%/unit %D%/random_program
TESTS += %D%/unit %D%/qemu.sh
%C%_unit_SOURCES = %D%/unit.c
%C%_random_program_SOURCES = %D%/random_program.c
%C%_random_program_LDADD = libtools.la libcore.la
endif
TESTS += %D%/commands.sh
EXTRA_DIST += %D%/commands.sh %D%/qemu.sh
dist_logs_DATA += %D%/logs/sh4-mac-w.log

check_PROGRAMS += %D%/vectors
%C%_vectors_SOURCES = %D%/vectors.c
%C%_vectors_LDADD = libtools.la libcore.la

.PHONY: check-sh3-vectors
check-sh3-vectors: %D%/vectors$(EXEEXT)
	@test -d '$(VECTORS)' || { echo 'Set VECTORS to a checkout of SingleStepTests/sh4.' >&2; exit 2; }
	./$< '$(VECTORS)'/*.json.bin
