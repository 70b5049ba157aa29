# One non-recursive build. Each folder lists its own files in its local.mk.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -include config.h -I$(srcdir)/src -I$(srcdir)/src/core/include \
	-I$(srcdir)/tests -I$(builddir)/src \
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
libmathland_la_LDFLAGS = -version-info 1:1:1 -export-symbols-regex '^ml_' -no-undefined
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
EXTRA_DIST = LICENSE NEWS README.md
TEST_EXTENSIONS = .test .sh .replayer

# configure and quickstart know a release tarball by this file.
dist-hook:
	echo $(VERSION) >$(distdir)/.release

own_folders = $(cartlibdir) $(cartsdir) $(logsdir) $(pkgdatadir) $(manualdir) $(docdir) \
	$(pkgincludedir)
uninstall-hook:
	for folder in $(own_folders); do rmdir "$(DESTDIR)$$folder" 2>/dev/null || true; done

include src/core/base/local.mk
include src/core/cpu/local.mk
include src/core/mikey/local.mk
include src/core/suzy/local.mk
include src/core/cart/local.mk
include src/core/lynx/local.mk
include src/core/snes/local.mk
include src/core/sh3/local.mk
include src/apps/libretro/local.mk
include lynxrom/local.mk

if BUILD_TOOLS
include src/support/os/local.mk
include src/support/text/local.mk
include src/support/archive/local.mk
include src/support/media/local.mk
include src/program/symbols/local.mk
include src/program/expression/local.mk
include src/program/c/local.mk
include src/program/call/local.mk
include src/tools/session/local.mk
include src/tools/input/local.mk
include src/tools/run/local.mk
include src/tools/history/local.mk
include src/tools/check/local.mk
include src/tools/trace/local.mk
include src/tools/profile/local.mk
include src/tools/logs/local.mk
include src/tools/captures/local.mk
include src/tools/calc/local.mk
include src/tools/debug/local.mk
include src/tools/sprites/local.mk
include src/ui/canvas/local.mk
include src/ui/panel/local.mk
include src/apps/web/local.mk
if !ON_WEB
include src/tools/sweep/local.mk
include src/tools/snes-bench/local.mk
include src/apps/sdl/local.mk
include src/apps/dap/local.mk
include src/apps/mcp/local.mk
include src/apps/cli/local.mk
endif
include lynxrom/probes/local.mk
include lynxrom/replay/local.mk
include lynxrom/pins/local.mk
include lynxrom/hazards/local.mk
include lynxrom/examples/local.mk
include lynxrom/fixed/local.mk
include lynxrom/demo/local.mk
include lynxrom/timing/local.mk
include doc/local.mk
include tests/local.mk
endif
