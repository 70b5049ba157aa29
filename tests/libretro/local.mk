if HAVE_CHECK
if HAVE_LIBRETRO
check_PROGRAMS += %D%/core
TESTS += %D%/core
%C%_core_SOURCES = %D%/core.c %D%/retro_host.c %D%/retro_host.h
endif
endif
