libcore_la_SOURCES += %D%/boot.c %D%/boot.h %D%/bursts.c %D%/cable.c %D%/console.c %D%/console.h \
	%D%/decoder.c %D%/decoder.h %D%/inspect.c %D%/inspect.h %D%/machine.h %D%/observer.c \
	%D%/observer.h %D%/pins.c %D%/polling.c %D%/polling.h %D%/run.c %D%/sandbox.c %D%/sandbox.h \
	%D%/shortcuts.c %D%/sleep.c %D%/sleep.h %D%/state.c
# Keeps the other folders to inspect.h: console.h refuses to compile with this.
AM_CPPFLAGS += $(if $(filter-out %D%/%,$(filter src/%.o src/%.lo,$@)),-DOUTSIDE_THE_CONSOLE)
pkginclude_HEADERS += src/core/include/mathland/lynx.h

BUILT_SOURCES += %D%/boot_rom.inc
CLEANFILES += %D%/boot_rom.inc
$(addprefix %D%/,boot.lo): %D%/boot_rom.inc
%D%/boot_rom.inc: lynxrom/boot/boot.bin
	$(AM_V_GEN)$(MKDIR_P) $(@D) && od -A n -v -t u1 $< | sed 's/[0-9][0-9]*/&,/g' >$@
