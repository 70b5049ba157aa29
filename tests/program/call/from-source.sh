#!/bin/bash
# Calls whose types and convention come from the program's C.
. "$SRCDIR/tests/program/c/build.bash"

cat >calls.c <<'END'
typedef int fix;
struct pair { signed char x, y; };
struct wide { int x, y; };
#ifdef BIG
typedef long count;
#else
typedef int count;
#endif
struct pair pair(signed char x) { struct pair r; r.x = x; r.y = -x; return r; }
struct wide wide(int x) { struct wide r; r.x = x; r.y = -x; return r; }
int sum(struct pair both) { return both.x + both.y; }
fix less(fix a, fix b) { fix d2 = a - b; return d2; }
count same(count n) { return n; }
struct wide truth;
void main(void) { truth = wide(3); for (;;) {} }
END
build calls calls.c
start=(calls.lnx 'language c' start)
session 0 "${start[@]}" 'print pair(3)' 'call pair(4)' 'assert pair(5).y == -5' \
    'call fix less(fix a, fix b) with 1, 3'
expect_lines 'pair(3) = {x = 3, y = -3}'
expect_text out 'pair returned {x = 4, y = -4} after'
expect_text out 'less returned -2'
refused 'only by a pointer' "${start[@]}" 'print sum(1)'
refused 'it depends on BIG' "${start[@]}" 'print same(1)'
refused 'not in scope' "${start[@]}" 'print d2'

# cc65 2.19 returns half of a structure of four bytes, as the program itself finds.
session 0 "${start[@]}" frame 'print truth'
if grep -qF 'y = -3' out; then
    session 0 "${start[@]}" 'assert wide(4).y == -4'
else
    refused 'cannot return all of struct wide' "${start[@]}" 'print wide(4)'
fi

# The code shows the convention.
sed -i.old '/struct/d; /truth/d' calls.c
echo 'void main(void) { for (;;) {} }' >>calls.c
build calls -Wc --all-cdecl calls.c
session 0 "${start[@]}" 'assert less(1, 3) == -2'
expect_status 0 mathland sweep calls.lnx 'fix less(fix a, fix b)' --expect 'a - b' --sample 100
expect_status 0 mathland sweep calls.lnx less --expect 'a - b' --sample 100
expect_refusal 'no source that was read declares' mathland sweep calls.lnx pushax
expect_refusal 'it depends on BIG' mathland sweep calls.lnx 'count same(count n)' --expect n
expect_status 0 mathland sweep calls.lnx 'count same(count n)' --expect n --sample 100 --cflags --all-cdecl
