libtools_la_SOURCES += %D%/file.c %D%/file.h %D%/file_writer.c %D%/installed.c %D%/installed.h \
	%D%/memory.c %D%/memory.h %D%/pty.c %D%/pty.h %D%/serial_port.c %D%/serial_port.h \
	%D%/terminal.c %D%/terminal.h

# The data folder is compiled in, so a new prefix must rebuild the file that holds it.
BUILT_SOURCES += %D%/data-folder
CLEANFILES += %D%/data-folder
$(addprefix %D%/,installed.lo): %D%/data-folder
%D%/data-folder: Makefile
	@$(MKDIR_P) $(@D) && { echo '$(pkgdatadir)' | cmp -s - $@ || echo '$(pkgdatadir)' >$@; }
