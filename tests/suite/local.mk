check_PROGRAMS += %D%/score
%C%_score_SOURCES = %D%/score.c
%C%_score_LDADD = libtools.la libcore.la
TESTS += %D%/scorer.sh
EXTRA_DIST += %D%/lynx-tests.txt %D%/scorer.sh

# The carts are not ours to ship, so `make check` cannot run them.
check-lynx-tests: %D%/score$(EXEEXT)
	@test -n '$(CARTS)' || { echo 'usage: make $@ CARTS=FOLDER' >&2; exit 2; }
	@%D%/score$(EXEEXT) $(srcdir)/%D%/lynx-tests.txt '$(CARTS)'
.PHONY: check-lynx-tests
