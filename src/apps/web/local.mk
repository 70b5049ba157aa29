# Only `make web` and the tests need this library.
EXTRA_LTLIBRARIES = libweb.la
libweb_la_SOURCES = %D%/console.c %D%/inspect.c %D%/inspect.h %D%/listing.c %D%/listing.h \
	%D%/operation.c %D%/request.c %D%/request.h %D%/settings.c %D%/verdict.c %D%/web.h %D%/zip.c
CLEANFILES += libweb.la
EXTRA_DIST += %D%/build.sh %D%/imports.js %D%/page

web: distdir
	+$(srcdir)/%D%/build.sh '$(abs_builddir)/$(distdir)' web

.PHONY: web
