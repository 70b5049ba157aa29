EXTRA_DIST += %D%/mathland.manifest
if ON_WINDOWS
libtools_la_SOURCES += %D%/clock.c %D%/files.c %D%/line_editor.c %D%/memory_stream.c \
	%D%/places.c %D%/terminal.c %D%/utf16.c %D%/win32.h

mathland_LDADD += %D%/manifest.o
CLEANFILES += %D%/manifest.o
%D%/manifest.o: %D%/mathland.manifest
	$(AM_V_GEN)$(MKDIR_P) $(@D) && echo '1 24 "$(<F)"' | $(WINDRES) -I $(<D) -o $@
endif
