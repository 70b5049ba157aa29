# `make check` needs none of these targets' toolchains.
EXTRA_PROGRAMS += %D%/final_state
%C%_final_state_SOURCES = %D%/final_state.c
%C%_final_state_LDADD = libcore.la
CLEANFILES += %D%/final_state$(EXEEXT)
EXTRA_DIST += %D%/same_state.sh %D%/wine.sh %D%/windows.sh

state_checks = $(addprefix check-state-,i686 s390x windows web)
check-platforms: $(state_checks) check-windows
check-state-windows: windows
check-state-web: web
$(state_checks): check-state-%: distdir %D%/final_state$(EXEEXT)
	+@$(AM_TESTS_ENVIRONMENT) RELEASE='$(abs_builddir)/$(distdir)' \
		bash $(srcdir)/%D%/same_state.sh $*

# The shell tests again, on the Windows program. These test something else, or need a terminal.
not_under_wine = tests/install/% tests/support/% tests/sdl/% %/embedding.sh %/terminal.sh \
	%window.sh %/qemu.sh %/capture.sh
WINDOWS_TESTS = %D%/windows.sh $(filter-out $(not_under_wine),$(filter %.sh,$(TESTS)))
wine_program = $(abs_builddir)/windows/mathland
check-windows: windows
	printf '#!/bin/sh\nexec "%s" "%s" "$$@"\n' '$(abs_srcdir)/%D%/wine.sh' \
		'$(abs_builddir)/windows/$(distdir)-windows/mathland.exe' >'$(wine_program)'
	chmod +x '$(wine_program)'
	BUILDDIR='$(abs_builddir)' '$(wine_program)' --version
	UNDER_WINE=1 $(MAKE) check TESTS='$(WINDOWS_TESTS)' TESTED_PROGRAM='$(wine_program)' \
		TEST_SUITE_LOG=windows-suite.log

.PHONY: check-platforms check-windows $(state_checks)
