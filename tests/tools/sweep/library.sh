#!/bin/bash
# The fixed-point library gives what fixed.h says, on any console and with no hazard.
. "$SRCDIR/tests/tools/sweep/lib.bash"

# prove PROTOTYPE EXPRESSION
prove() {
    expect_status 0 mathland sweep fixed "$1" --expect "$2" --sample 30000 --check
    expect_status 0 mathland sweep fixed "$1" --expect "$2" --sample 500 --any-console
}

prove 'int fixed_mul(int a, int b)' 'a * b >> 8'
prove 'int fixed_div(int a, int b)' \
    'b ? max(-32767, min(32767, a * 256 / b)) : a < 0 ? -32767 : 32767'
prove 'unsigned fixed_mod(unsigned a, unsigned b)' 'b ? a % b : a'
prove 'unsigned fixed_sqrt(unsigned x)' 'isqrt(x * 256)'
