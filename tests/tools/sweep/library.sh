#!/bin/bash
# The fixed-point library gives what fixed.h says, on any console and with no hazard.
. "$SRCDIR/tests/tools/sweep/lib.bash"

# prove PROTOTYPE EXPRESSION
prove() { expect_status 0 mathland sweep fixed "$1" --expect "$2" --sample 30000; }

prove 'int fixed_mul(int a, int b)' 'a * b >> 8'
prove 'int fixed_div(int a, int b)' \
    'b ? max(-32767, min(32767, a * 256 / b)) : a < 0 ? -32767 : 32767'
prove 'unsigned fixed_mod(unsigned a, unsigned b)' 'b ? a % b : a'
prove 'unsigned fixed_sqrt(unsigned x)' 'isqrt(x * 256)'
prove 'int fixed_dot(const int a[3], const int b[3])' 'a[0] * b[0] + a[1] * b[1] + a[2] * b[2] >> 8'

rows=()
for i in 0 1 2; do
    rows+=(--expect "out[$i] = m[3 * $i] * v[0] + m[3 * $i + 1] * v[1] + m[3 * $i + 2] * v[2] >> 8")
done
expect_status 0 mathland sweep fixed \
    'void fixed_transform(const int m[9], const int v[3], int out[3])' "${rows[@]}" --sample 5000
