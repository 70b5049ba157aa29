# Microsoft's test client needs Node.js, so `make check` leaves it to `make check-dap`.
check-dap: node-modules mathland$(EXEEXT) $(vsix)
	$(AM_TESTS_ENVIRONMENT) node --test $(srcdir)/%D%/*.test.js

.PHONY: check-dap
dap_scripts = %D%/guide.sh %D%/pipe.sh
TESTS += $(dap_scripts)
EXTRA_DIST += $(dap_scripts) %D%/client.js %D%/debugging.test.js %D%/protocol.test.js \
	%D%/fuzz_framing.c %D%/fuzz_framing.seeds lynxrom/dap %D%/requests.sh %D%/window.sh
if HAVE_SDL
TESTS += %D%/window.sh
endif
