if HAVE_CHECK
check_PROGRAMS += %D%/glue
TESTS += %D%/glue
%C%_glue_SOURCES = %D%/glue.c
%C%_glue_LDADD = libweb.la $(LDADD)
endif
EXTRA_DIST += %D%/browser.js %D%/page.js %D%/speed.js

# `make check` needs neither Emscripten nor a browser.
check-web: web node-modules mathland$(EXEEXT) lynxrom/demo/buttons.lnx
	@$(AM_TESTS_ENVIRONMENT) node --test-reporter=spec $(srcdir)/%D%/page.js

.PHONY: check-web
