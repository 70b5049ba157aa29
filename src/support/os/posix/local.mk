if !ON_WINDOWS
libtools_la_SOURCES += %D%/clock.c %D%/files.c %D%/memory_stream.c %D%/places.c %D%/terminal.c \
	%D%/utf16.c
if !ON_WEB
libtools_la_SOURCES += %D%/line_editor.c
endif
endif

# These are compiled in, so a new prefix must rebuild the file that holds them.
installed_folders = printf '\043define %s "%s"\n' DATA_FOLDER '$(pkgdatadir)' MANUAL_FOLDER '$(manualdir)'
BUILT_SOURCES += %D%/folders.h
CLEANFILES += %D%/folders.h
$(addprefix %D%/,places.lo): %D%/folders.h
%D%/folders.h: Makefile
	@$(MKDIR_P) $(@D) && { $(installed_folders) | cmp -s - $@ || $(installed_folders) >$@; }
