AC_PREREQ([2.69])
AC_INIT([Mathland], [0.3.0], [], [mathland])
AC_CONFIG_SRCDIR([src/core/include/mathland/lynx.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

# Copying a release's files may leave them in any order of age. That must not call for Autotools.
AS_IF([test -f "$srcdir/.release"], [: "${enable_maintainer_mode=no}"])
AM_MAINTAINER_MODE([enable])

AS_CASE(["$prefix$exec_prefix$libdir"], [*" "*],
        [AC_MSG_ERROR([Libtool cannot install to a path with a space: choose another --prefix])])

AC_CANONICAL_HOST
platform=posix
MODULE_EXTENSION=.so
AS_CASE([$host_os],
        [mingw*], [platform=windows MODULE_EXTENSION=.dll],
        [emscripten*], [platform=web],
        [darwin*], [MODULE_EXTENSION=.dylib])
AC_SUBST([MODULE_EXTENSION])
AM_CONDITIONAL([ON_WINDOWS], [test $platform = windows])
AM_CONDITIONAL([ON_WEB], [test $platform = web])

AC_PROG_CC
AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AS_IF([test $platform = windows], [
    AC_CHECK_TOOL([WINDRES], [windres], [windres])
    AC_DEFINE([__USE_MINGW_ANSI_STDIO], [1], [Define for a printf that follows C11.])
    AC_DEFINE([_WIN32_WINNT], [0x0A00], [The oldest Windows that is served: 10.])
])
AC_ARG_VAR([CXX], [C++ compiler, with which the tests try the headers])
AC_CHECK_PROGS([CXX], [c++ g++ clang++], [c++])
: "${AR_FLAGS=cr}" # the default has a flag that today's ar warns of
AM_PROG_AR
LT_INIT([disable-static pic-only])
AC_SEARCH_LIBS([sin], [m])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make compiler warnings errors])])
WARNINGS="-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

dnl Lets GCC inline within a shared library. Some other compilers refuse the flag.
saved_CFLAGS=$CFLAGS
CFLAGS="$CFLAGS -Werror -fno-semantic-interposition"
AC_COMPILE_IFELSE([AC_LANG_SOURCE([int unused;])], [INLINING=-fno-semantic-interposition])
CFLAGS=$saved_CFLAGS
AC_SUBST([INLINING])

m4_ifndef([PKG_CHECK_MODULES], [m4_fatal([install pkg-config, and run autoreconf again])])
PKG_CHECK_MODULES([ZLIB], [zlib])

AC_ARG_ENABLE([tools],
              [AS_HELP_STRING([--disable-tools], [build only the library and the libretro core])],
              [], [enable_tools=yes])
AM_CONDITIONAL([BUILD_TOOLS], [test "$enable_tools" != no])
AS_IF([test "$enable_tools" = no], [with_sdl=no], [
    tool_modules="libzip libpng jansson libutf8proc"
    AS_CASE([$platform],
            [posix], [tool_modules="$tool_modules libedit libserialport"],
            [windows], [tool_modules="$tool_modules libserialport"])
    PKG_CHECK_MODULES([TOOLS], [$tool_modules], [], [AC_MSG_ERROR([$TOOLS_PKG_ERRORS

The program needs those libraries; --disable-tools builds the rest without them.])])
    library_LIBS=$LIBS
    LIBS=
    AS_IF([test $platform = posix], [AC_SEARCH_LIBS([dlopen], [dl])])
    AS_IF([test $platform = posix], [AC_SEARCH_LIBS([iconv_open], [iconv])])
    AS_IF([test $platform != web], [AC_SEARCH_LIBS([pthread_create], [pthread])])
    TOOLS_LIBS="$TOOLS_LIBS $LIBS"
    LIBS=$library_LIBS
])
PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_ARG_WITH([sdl], [AS_HELP_STRING([--without-sdl], [build without the window])])
have_sdl=no
AS_IF([test "$with_sdl" != no], [PKG_CHECK_MODULES([SDL], [sdl2], [have_sdl=yes], [have_sdl=no])])
AS_IF([test "$with_sdl,$have_sdl" = yes,no],
      [AC_MSG_ERROR([--with-sdl needs SDL2's headers (Debian: libsdl2-dev)])])
AS_IF([test "$have_sdl" = yes], [
    PKG_CHECK_MODULES([INIH], [inih], [], [AC_MSG_ERROR(
        [the window's settings need inih (Debian: libinih-dev); --without-sdl builds the rest])])
    TOOLS_CFLAGS="$TOOLS_CFLAGS $INIH_CFLAGS" TOOLS_LIBS="$TOOLS_LIBS $INIH_LIBS"
    AC_DEFINE([HAVE_SDL], [1], [Define to build the window.])
])
AM_CONDITIONAL([HAVE_SDL], [test "$have_sdl" = yes])

AC_ARG_VAR([LIBRETRO_CFLAGS], [C compiler flags that find libretro.h])
: "${LIBRETRO_CFLAGS=-isystem /usr/include/libretro-common}"
saved_CPPFLAGS=$CPPFLAGS
CPPFLAGS="$CPPFLAGS $LIBRETRO_CFLAGS"
AC_CHECK_HEADER([libretro.h], [have_libretro=yes], [have_libretro=no])
CPPFLAGS=$saved_CPPFLAGS
AS_IF([test "$enable_shared" = no], [have_libretro=no]) # a core is a shared library
AM_CONDITIONAL([HAVE_LIBRETRO], [test "$have_libretro" = yes])

# A release tarball ships the assembled 6502 programs, so only a checkout needs cc65.
AC_CHECK_PROGS([CA65], [ca65])
AC_CHECK_PROGS([LD65], [ld65])
AC_CHECK_PROGS([CC65], [cc65])
AS_IF([test -n "$CA65" && test -n "$LD65" && test -n "$CC65"], [have_cc65=yes], [have_cc65=no])
AM_CONDITIONAL([HAVE_CC65], [test "$have_cc65" = yes])
AS_IF([test "$have_cc65" = no && test ! -f "$srcdir/.release"],
      [AC_MSG_ERROR([cc65 is needed to assemble the boot ROM: install it, or use a release tarball])])

AC_CHECK_PROGS([ZIP_PROGRAM], [zip])
AM_CONDITIONAL([HAVE_ZIP], [test -n "$ZIP_PROGRAM"])

dnl Hides the list from Automake, which cannot expand GNU Make's functions.
AC_SUBST([FOUND_TESTS], ['$(found_tests)'])

AC_CONFIG_FILES([Makefile mathland.pc])
AC_OUTPUT
AC_MSG_NOTICE([program: $enable_tools, window: $have_sdl, libretro core: $have_libretro, unit tests: $have_check])
