libtools_la_SOURCES += %D%/cart_lines.c %D%/cart_lines.h %D%/cart_tap.c %D%/cart_tap.h \
	%D%/file_guard.c %D%/file_guard.h %D%/input_player.c %D%/input_player.h \
	%D%/input_recorder.c %D%/input_recorder.h \
	%D%/input_script.c %D%/input_script.h %D%/options.c %D%/picture.c %D%/picture.h \
	%D%/rotation.c %D%/rotation.h %D%/runner.c %D%/runner.h %D%/save_file.c %D%/save_file.h \
	%D%/saving.c %D%/session.c %D%/session.h %D%/session_private.h %D%/state_file.c \
	%D%/unpack.c %D%/unpack.h %D%/unpack_zip.c %D%/unpack_zip.h %D%/wav.c %D%/wav.h
