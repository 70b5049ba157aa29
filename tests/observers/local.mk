if HAVE_CHECK
watch_suites = %D%/hazards %D%/watchers
check_PROGRAMS += $(watch_suites)
TESTS += $(watch_suites)
%C%_hazards_SOURCES = %D%/hazards.c %D%/script.c %D%/script.h
%C%_watchers_SOURCES = %D%/watchers.c %D%/script.c %D%/script.h
endif
TESTS += %D%/check.sh %D%/manual.sh %D%/trace.sh
EXTRA_DIST += %D%/check.sh %D%/manual.sh %D%/trace.sh %D%/fuzz_watch.c %D%/fuzz_watch.seeds
