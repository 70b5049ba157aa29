# `make check` needs none of these targets' toolchains.
state_checks = $(addprefix check-state-,i686 s390x windows web)
check-platforms: $(state_checks) check-windows
check-state-windows: windows
check-state-web: web
$(state_checks): check-state-%: distdir %D%/final_state
	+@$(AM_TESTS_ENVIRONMENT) RELEASE='$(abs_builddir)/$(distdir)' \
		bash $(srcdir)/%D%/same_state.bash $*

# The shell tests again, on the Windows program. These test something else, or need a terminal.
not_under_wine = tests/install/% %/layers.sh %/links.sh tests/apps/sdl/% %/embedding.sh %/terminal.sh \
	%window.sh %/qemu.sh %/capture.sh
WINDOWS_TESTS = %D%/windows.sh $(filter-out $(not_under_wine),$(filter %.sh,$(TESTS)))
wine_program = $(abs_builddir)/windows/mathland
check-windows: windows
	printf '#!/bin/sh\nexec "%s" "%s" "$$@"\n' '$(abs_srcdir)/%D%/wine.bash' \
		'$(abs_builddir)/windows/$(distdir)-windows/mathland.exe' >'$(wine_program)'
	chmod +x '$(wine_program)'
	BUILDDIR='$(abs_builddir)' '$(wine_program)' --version
	UNDER_WINE=1 $(MAKE) check TESTS='$(WINDOWS_TESTS)' TESTED_PROGRAM='$(wine_program)' \
		TEST_SUITE_LOG=windows-suite.log

.PHONY: check-platforms check-windows $(state_checks)
