EXTRA_DIST += %D%/mathland_libretro.info.in

if HAVE_LIBRETRO
# Front ends want a bare module that needs no other file of ours. So libtool links a module
# (-rpath makes it do so), and a copy of that is installed.
noinst_LTLIBRARIES += mathland_libretro.la
mathland_libretro_la_SOURCES = %D%/core.c %D%/frontend.c %D%/frontend.h %D%/joypad.c \
	%D%/joypad.h %D%/options.c %D%/options.h %D%/screen.c %D%/screen.h \
	src/support/media/rotation.c src/support/os/plain_open.c src/support/os/plain_open.h \
	src/support/text/option.c src/tools/session/settings.c
mathland_libretro_la_LIBADD = libcore.la
mathland_libretro_la_LDFLAGS = -module -avoid-version -rpath $(libretrodir) \
	-shrext $(MODULE_EXTENSION) -no-undefined -export-symbols-regex '^retro_'

libretrodir = $(libdir)/libretro
libretro_DATA = mathland_libretro$(MODULE_EXTENSION)
libretroinfodir = $(datadir)/libretro/info
libretroinfo_DATA = mathland_libretro.info
CLEANFILES += $(libretro_DATA) $(libretroinfo_DATA)

mathland_libretro$(MODULE_EXTENSION): mathland_libretro.la
	$(AM_V_GEN)cp .libs/$@ $@.tmp && mv $@.tmp $@

mathland_libretro.info: %D%/mathland_libretro.info.in Makefile
	$(AM_V_GEN)sed 's/[@]VERSION@/$(VERSION)/' $(srcdir)/%D%/$@.in > $@
endif
