#!/usr/bin/env bash
# The scorer behind `make check-lynx-tests` fails on a red verdict, a missing one or a missing cart.
# shellcheck source=tests/core/lynx/stock.bash
. "$SRCDIR/tests/core/lynx/stock.bash"

score() { printf '%s\n' "$@" | "$BUILDDIR/tests/suite/score" - .; }

build_stock good "$drivers/verdicts.c"
build_stock bad "$drivers/verdicts.c" -D FAILING
expect_status 1 score 'good 1 2' 'good 1 3' 'bad 1 2'
diff - out <<'END'
ok 1 - good: 2 of 2
not ok 2 - good: 2 of 3
not ok 3 - bad: 2 of 2
1..3
# 6 of 7 tests on one console, and 0 of 0 on two
END
expect_refusal absent.lnx score 'absent 1 2'
