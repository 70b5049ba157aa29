# A test is listed nowhere. What a file is follows from its name or its contents:
#
#   NAME.sh         a shell test, which sources harness/lib.bash; NAME.bash is not a test
#   NAME.c          with test_suite(), a Check suite that is built as NAME.test
#   NAME.c          with main(), a program that is built as NAME
#   NAME.c          with a NAME.h, a helper that any of those may use
#   fuzz_NAME.c     a fuzz target: see harness/fuzz.mk
left_out = %D%/carts/% %D%/platforms/%.sh %D%/platforms/windows_files.c
if !HAVE_SDL
left_out += %D%/apps/sdl/%.c %window.sh
endif
if !HAVE_LIBRETRO
left_out += %D%/apps/libretro/% %D%/bench/%
endif
if !HAVE_CHECK
users_of_check := $(shell cd $(srcdir) && grep -rlE --include='*.c' '(check|suite)\.h' %D%)
left_out += $(users_of_check)
endif

find_in_tests = $(shell cd $(srcdir) && find %D% -name node_modules -prune -o \( $(1) \) -print | sort)
tests_named = $(filter-out $(left_out),$(call find_in_tests,-name '$(1)'))
test_sources := $(call tests_named,*.c)
sources_with = $(filter-out %D%/harness/%,$(shell cd $(srcdir) && grep -l '$(1)' $(test_sources)))
suites := $(patsubst %.c,%.test,$(call sources_with,test_suite))
test_programs := $(basename $(call sources_with,^int main))
test_helpers := $(filter %D%/harness/main.c $(patsubst %.h,%.c,$(call tests_named,*.h)),$(test_sources))
shell_tests := $(call tests_named,*.sh)
test_objects = $(test_sources:.c=.o)

$(test_objects): %.o: %.c | $(BUILT_SOURCES)
	$(AM_V_CC)$(MKDIR_P) $(@D) && $(COMPILE) -MMD -MP -c -o $@ $<
-include $(wildcard $(test_objects:.o=.d))

%D%/helpers.a: $(test_helpers:.c=.o)
	$(AM_V_at)rm -f $@ && $(AR) crs $@ $^

test_libraries = %D%/helpers.a libweb.la libtools.la libcore.la
$(suites): %.test: %.o $(test_libraries)
	$(AM_V_CCLD)$(LINK) $^ $(CHECK_LIBS) $(if $(findstring /sdl/,$@),$(SDL_LIBS)) $(LIBS)
$(test_programs): %: %.o $(test_libraries)
	$(AM_V_CCLD)$(LINK) $^ $(LIBS)

found_tests = $(suites) $(shell_tests) $(fuzz_replayers)
TESTS = @FOUND_TESTS@
TESTED_PROGRAM = $(abs_builddir)/mathland
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = export MATHLAND='$(TESTED_PROGRAM)' SRCDIR='$(abs_srcdir)' \
	BUILDDIR='$(abs_builddir)' CC='$(CC)' CXX='$(CXX)' CFLAGS='$(CFLAGS)' MAKE='$(MAKE)' \
	CK_DEFAULT_TIMEOUT=120;
%D%/core/sh3/qemu.log: %D%/core/sh3/random_program
%D%/suite/scorer.log: %D%/suite/score

# So that the programs which only the targets below use keep compiling.
check_DATA = $(test_programs:=.o)

CLEANFILES += $(test_objects) $(test_objects:.o=.d) %D%/helpers.a $(suites) $(test_programs)
test_files = $(call find_in_tests,-type f \( -path '*.seeds/*' -o -path '*/version-*' \
	$(foreach kind,c h s inc cfg sh bash js json txt gz sav,-o -name '*.$(kind)') \))
EXTRA_DIST += $(test_files)

include %D%/carts/local.mk
include %D%/harness/by_hand.mk
include %D%/harness/fuzz.mk
include %D%/harness/lint.mk
include %D%/platforms/local.mk

# These need Node.js, and the page also Emscripten and a browser, so `make check` leaves them out.
check-dap: node-modules mathland$(EXEEXT) $(vsix)
	$(AM_TESTS_ENVIRONMENT) node --test $(srcdir)/%D%/apps/dap/*.test.js
check-mcp: node-modules mathland$(EXEEXT) lynxrom/examples/stale-sign.o lynxrom/fixed/fixed.o \
		lynxrom/examples/stale-sign.lnx lynxrom/demo/demo.lnx
	$(AM_TESTS_ENVIRONMENT) node --test $(srcdir)/%D%/apps/mcp/*.test.js
check-web: web node-modules mathland$(EXEEXT) %D%/carts/demo/buttons.lnx
	@$(AM_TESTS_ENVIRONMENT) node --test --test-reporter=spec $(srcdir)/%D%/apps/web/*.test.js
.PHONY: check-dap check-mcp check-web

# What a staged copy cannot show: that the program finds its carts and logs where they really are.
installcheck-local:
	cd / && $(bindir)/mathland test math >/dev/null
	cd / && $(bindir)/mathland compare suzy-measured >/dev/null
