libtools_la_SOURCES += %D%/array.c %D%/array.h \
	%D%/clock.h %D%/confinement.c %D%/confinement.h \
	%D%/file.c %D%/file.h %D%/file_guard.c \
	%D%/file_guard.h %D%/file_writer.c %D%/installed.c \
	%D%/installed.h %D%/line_editor.h %D%/memory.c %D%/memory.h %D%/path.c %D%/system.h \
	%D%/terminal.c %D%/terminal.h %D%/utf16.h
if !ON_WEB
libtools_la_SOURCES += %D%/pty.c %D%/pty.h %D%/serial_port.c %D%/serial_port.h \
	%D%/diversion.c %D%/diversion.h %D%/shared_library.c %D%/shared_library.h
endif

include %D%/posix/local.mk
include %D%/windows/local.mk
include %D%/cross/local.mk
