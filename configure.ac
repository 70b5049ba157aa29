AC_PREREQ([2.69])
AC_INIT([Mathland], [0.1.0], [], [mathland])
AC_CONFIG_SRCDIR([src/include/mathland/lynx.h])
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

AC_PROG_CC
AC_ARG_VAR([CXX], [C++ compiler, with which the tests try the headers])
AC_CHECK_PROGS([CXX], [c++ g++ clang++], [c++])
AM_PROG_AR
LT_INIT([disable-static pic-only])
AC_SEARCH_LIBS([sin], [m])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([pthread_create], [pthread])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make compiler warnings errors])])
WARNINGS="-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

m4_ifndef([PKG_CHECK_MODULES], [m4_fatal([install pkg-config, and run autoreconf again])])
PKG_CHECK_MODULES([ZLIB], [zlib])
PKG_CHECK_MODULES([TOOLS], [minizip libpng libedit jansson libserialport])
PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_ARG_WITH([sdl], [AS_HELP_STRING([--without-sdl], [build without the window])])
have_sdl=no
AS_IF([test "$with_sdl" != no], [PKG_CHECK_MODULES([SDL], [sdl2], [have_sdl=yes], [have_sdl=no])])
AS_IF([test "$with_sdl,$have_sdl" = yes,no],
      [AC_MSG_ERROR([--with-sdl needs SDL2's headers (Debian: libsdl2-dev)])])
AS_IF([test "$have_sdl" = yes], [AC_DEFINE([HAVE_SDL], [1], [Define to build the window.])])
AM_CONDITIONAL([HAVE_SDL], [test "$have_sdl" = yes])

AC_ARG_VAR([LIBRETRO_CFLAGS], [C compiler flags that find libretro.h])
: "${LIBRETRO_CFLAGS=-isystem /usr/include/libretro-common}"
saved_CPPFLAGS=$CPPFLAGS
CPPFLAGS="$CPPFLAGS $LIBRETRO_CFLAGS"
AC_CHECK_HEADER([libretro.h], [have_libretro=yes], [have_libretro=no])
CPPFLAGS=$saved_CPPFLAGS
AM_CONDITIONAL([HAVE_LIBRETRO], [test "$have_libretro" = yes])

# A release tarball ships the assembled 6502 programs, so only a checkout needs cc65.
AC_CHECK_PROGS([CA65], [ca65])
AC_CHECK_PROGS([LD65], [ld65])
AC_CHECK_PROGS([CC65], [cc65])
AS_IF([test -n "$CA65" && test -n "$LD65" && test -n "$CC65"], [have_cc65=yes], [have_cc65=no])
AM_CONDITIONAL([HAVE_CC65], [test "$have_cc65" = yes])
AS_IF([test "$have_cc65" = no && test ! -f "$srcdir/.release"],
      [AC_MSG_ERROR([cc65 is needed to assemble the boot ROM: install it, or use a release tarball])])

AC_CONFIG_FILES([Makefile mathland.pc])
AC_OUTPUT
AC_MSG_NOTICE([window: $have_sdl, libretro core: $have_libretro, unit tests: $have_check])
