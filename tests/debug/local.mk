if HAVE_CHECK
debug_suites = %D%/engine %D%/expressions
check_PROGRAMS += $(debug_suites)
TESTS += $(debug_suites)
%C%_engine_SOURCES = %D%/engine.c
%C%_expressions_SOURCES = %D%/expressions.c
endif
debug_scripts = %D%/commands.sh %D%/manual.sh %D%/programs.sh %D%/saving.sh \
	%D%/scripts.sh %D%/terminal.sh
TESTS += $(debug_scripts)
EXTRA_DIST += $(debug_scripts) %D%/transcript.sh %D%/fuzz_commands.c %D%/fuzz_commands.seeds

EXTRA_DIST += %D%/debug_window.sh
if HAVE_SDL
TESTS += %D%/debug_window.sh
endif
