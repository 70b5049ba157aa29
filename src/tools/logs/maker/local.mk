libtools_la_SOURCES += %D%/code.c %D%/code.h %D%/image.c %D%/image.h %D%/maker.c %D%/maker.h \
	%D%/schedule.c %D%/schedule.h

BUILT_SOURCES += %D%/replay_lnx.inc %D%/replay_o.inc
CLEANFILES += %D%/replay_lnx.inc %D%/replay_o.inc
$(addprefix %D%/,image.lo): %D%/replay_lnx.inc %D%/replay_o.inc
%D%/replay_%.inc: lynxrom/replay/replay.%
	$(AM_V_GEN)$(MKDIR_P) $(@D) && od -A n -v -t u1 $< | sed 's/[0-9][0-9]*/&,/g' >$@
