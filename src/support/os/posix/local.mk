if !ON_WINDOWS
libtools_la_SOURCES += %D%/clock.c %D%/files.c %D%/memory_stream.c %D%/places.c %D%/terminal.c \
	%D%/utf16.c
if !ON_WEB
libtools_la_SOURCES += %D%/line_editor.c
endif
endif

# The data folder is compiled in, so a new prefix must rebuild the file that holds it.
BUILT_SOURCES += %D%/data-folder
CLEANFILES += %D%/data-folder
$(addprefix %D%/,places.lo): %D%/data-folder
%D%/data-folder: Makefile
	@$(MKDIR_P) $(@D) && { echo '$(pkgdatadir)' | cmp -s - $@ || echo '$(pkgdatadir)' >$@; }
