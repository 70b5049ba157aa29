# `make lint` runs the formatter and the linters on every source and script of the project.
in_tree = $(shell cd $(srcdir) && find src tests lynxrom doc -name node_modules -prune -o \
	\( $(1) \) -print | sort)
lint_c_files = $(call in_tree,-name '*.[ch]' ! -path 'lynxrom/*' ! -path 'tests/carts/*')
lint_scripts = quickstart .ci/run lynxrom/build-cart $(call in_tree,-name '*.sh' -o -name '*.bash')
node_tools = $(abs_srcdir)/tests/node_modules/.bin

lint: lint-format lint-scripts lint-javascript $(addprefix tidy/,$(filter %.c,$(lint_c_files)))

lint-format:
	cd $(srcdir) && clang-format --dry-run --Werror $(call in_tree,-name '*.[ch]')

lint-scripts:
	cd $(srcdir) && shellcheck -x -P tests $(lint_scripts)

lint-javascript: node-modules
	cd $(srcdir) && $(node_tools)/eslint -c tests/eslint.config.js $(call in_tree,-name '*.js')
	$(node_tools)/tsc -p $(srcdir)/tests

# The analyzer's own limit on steps for each function, 225,000, would double the time of the lint.
ANALYZER_STEPS = 50000
tidy_platform =
tidy/tests/platforms/windows_files.c: tidy_platform = --target=x86_64-w64-mingw32
tidy/src/support/os/windows/%: tidy_platform = --target=x86_64-w64-mingw32
tidy/%: $(BUILT_SOURCES)
	clang-tidy --quiet $(srcdir)/$* -- -std=c11 -fno-caret-diagnostics $(DEFS) \
		$(DEFAULT_INCLUDES) $(AM_CPPFLAGS) $(tidy_platform) \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_STEPS)

# For the JavaScript linters, and the editor and browser tests.
node-modules: $(srcdir)/tests/node_modules/.package-lock.json
$(srcdir)/tests/node_modules/.package-lock.json: $(srcdir)/tests/package-lock.json
	cd $(srcdir)/tests && npm ci --silent --ignore-scripts --no-audit --no-fund

.PHONY: lint lint-format lint-scripts lint-javascript node-modules
EXTRA_DIST += quickstart .ci/run .clang-format .clang-tidy .editorconfig
