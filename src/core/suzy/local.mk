libcore_la_SOURCES += %D%/math.c %D%/math.h %D%/math_api.c %D%/math_archive.c %D%/math_tracking.c \
	%D%/math_tracking.h %D%/math_flow.h \
	%D%/math_inspect.c %D%/math_inspect.h %D%/parallel_port.c %D%/parallel_port.h \
	%D%/sprite_bus_rules.h \
	%D%/sprite_engine.c %D%/sprite_merge.c %D%/sprite_row.h %D%/sprite_scb.c %D%/sprite_scb.h \
	%D%/sprite_timing.h %D%/sprite_unpack.c %D%/sprites.c %D%/sprites.h %D%/suzy.c %D%/suzy.h
pkginclude_HEADERS += src/core/include/mathland/suzy_math.h
