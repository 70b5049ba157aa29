if HAVE_CHECK
check_PROGRAMS += %D%/system
TESTS += %D%/system
endif
