cli_tests = %D%/usage.sh %D%/run.sh %D%/input.sh %D%/files.sh %D%/saves.sh %D%/test.sh \
	%D%/tap.sh %D%/manual.sh
TESTS += $(cli_tests)
CHECK_CARTS += lynxrom/cli/puppet
EXTRA_DIST += $(cli_tests) %D%/pages.sh %D%/puppet.sh lynxrom/cli/puppet.c %D%/fuzz_input.c \
	%D%/fuzz_input.seeds %D%/fuzz_tap.c %D%/fuzz_tap.seeds

if HAVE_CHECK
check_PROGRAMS += %D%/session %D%/text
TESTS += %D%/session %D%/text
endif
EXTRA_DIST += %D%/format-1.sav
