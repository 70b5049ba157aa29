# One non-recursive build. Each folder lists its own files in its local.mk.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -include config.h -I$(srcdir)/src -I$(srcdir)/src/include \
	-I$(srcdir)/tests -I$(builddir)/src -DPKGDATADIR='"$(pkgdatadir)"' \
	$(patsubst -I%,-isystem %,$(ZLIB_CFLAGS) $(TOOLS_CFLAGS) $(SDL_CFLAGS) $(CHECK_CFLAGS)) \
	$(LIBRETRO_CFLAGS)
AM_CFLAGS = -std=c11 $(INLINING) $(WARNINGS)

# libcore is the emulator, libtools what the front ends share. The program links both
# statically, because the debugger sees more of the console than the installed library exports.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =
nodist_libcore_la_SOURCES =
libcore_la_LIBADD = $(ZLIB_LIBS)

lib_LTLIBRARIES = libmathland.la
libmathland_la_SOURCES =
libmathland_la_LIBADD = libcore.la
# -version-info follows Libtool's rules; doc/library.md promises that the soname stays.
libmathland_la_LDFLAGS = -version-info 1:0:1 -export-symbols-regex '^ml_' -no-undefined
pkginclude_HEADERS =

if BUILD_TOOLS
noinst_LTLIBRARIES += libtools.la
libtools_la_SOURCES =
libtools_la_LIBADD = $(TOOLS_LIBS)
if !ON_WEB
bin_PROGRAMS = mathland
endif
mathland_SOURCES =
mathland_LDADD = libtools.la libcore.la
endif

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = mathland.pc

BUILT_SOURCES =
CLEANFILES =
MAINTAINERCLEANFILES =
EXTRA_DIST = LICENSE README.md
EXTRA_PROGRAMS =
check_PROGRAMS =
check_DATA =
TESTS =
TEST_EXTENSIONS = .sh

# configure and quickstart know a release tarball by this file.
dist-hook:
	echo $(VERSION) >$(distdir)/.release

own_folders = $(cartlibdir) $(cartsdir) $(logsdir) $(pkgdatadir) $(manualdir) $(docdir) \
	$(pkgincludedir)
uninstall-hook:
	for folder in $(own_folders); do rmdir "$(DESTDIR)$$folder" 2>/dev/null || true; done

include src/base/local.mk
include src/cpu/local.mk
include src/mikey/local.mk
include src/suzy/local.mk
include src/cart/local.mk
include src/lynx/local.mk
include src/snes/local.mk
include src/sh3/local.mk
include src/libretro/local.mk
include lynxrom/local.mk

if BUILD_TOOLS
include src/os/local.mk
include src/text/local.mk
include src/symbols/local.mk
include src/session/local.mk
include src/observers/local.mk
include src/hwlog/local.mk
include src/calc/local.mk
include src/call/local.mk
include src/debug/local.mk
include src/debug/c/local.mk
include src/panel/local.mk
include src/web/local.mk
if !ON_WEB
include src/sweep/local.mk
include src/snes/bench/local.mk
include src/sdl/local.mk
include src/dap/local.mk
include src/cli/local.mk
endif
include lynxrom/probes/local.mk
include lynxrom/replay/local.mk
include lynxrom/pins/local.mk
include lynxrom/drivers/local.mk
include lynxrom/hazards/local.mk
include lynxrom/examples/local.mk
include lynxrom/fixed/local.mk
include lynxrom/demo/local.mk
include lynxrom/timing/local.mk
include lynxrom/bench/local.mk
include doc/local.mk
include tests/support/local.mk
include tests/support/lint.mk
include tests/support/fuzz.mk
include tests/cpu/local.mk
include tests/lynx/local.mk
include tests/math/local.mk
include tests/sprites/local.mk
include tests/sound/local.mk
include tests/serial/local.mk
include tests/cart/local.mk
include tests/drivers/local.mk
include tests/suite/local.mk
include tests/os/local.mk
include tests/cli/local.mk
include tests/hwlog/local.mk
include tests/observers/local.mk
include tests/symbols/local.mk
include tests/debug/local.mk
include tests/debug/c/local.mk
include tests/dap/local.mk
include tests/call/local.mk
include tests/sweep/local.mk
include tests/sdl/local.mk
include tests/web/local.mk
include tests/libretro/local.mk
include tests/snes/local.mk
include tests/sh3/local.mk
include tests/bench/local.mk
include tests/install/local.mk
include tests/platforms/local.mk
endif
