# A C test is a Check suite: it defines test_suite(), and is listed under HAVE_CHECK with
#   tests_x_y_SOURCES = ...   and the default LDADD.
# A shell test ends in .sh and sources support/lib.sh.
check_LTLIBRARIES = libtestconsole.la
libtestconsole_la_SOURCES = %D%/console.c %D%/console.h
if HAVE_CHECK
check_LTLIBRARIES += libtestmain.la
libtestmain_la_SOURCES = %D%/main.c %D%/suite.h
endif
LDADD = libtestmain.la libtestconsole.la libtools.la libcore.la $(CHECK_LIBS)

TESTED_PROGRAM = $(abs_builddir)/mathland
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = export MATHLAND='$(TESTED_PROGRAM)' SRCDIR='$(abs_srcdir)' \
	BUILDDIR='$(abs_builddir)' CC='$(CC)' CXX='$(CXX)' CFLAGS='$(CFLAGS)' MAKE='$(MAKE)' \
	CK_DEFAULT_TIMEOUT=120;
TESTS += %D%/layers.sh %D%/links.sh
EXTRA_DIST += %D%/layers.sh %D%/links.sh %D%/buttons_cart.h %D%/lib.sh
