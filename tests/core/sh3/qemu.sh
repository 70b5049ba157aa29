#!/bin/bash
# The unit agrees with qemu-sh4 on random instructions. SH3_CASES sets how many.
. "$SRCDIR/tests/harness/lib.bash"

for tool in qemu-sh4 sh4-linux-gnu-as sh4-linux-gnu-ld; do
    command -v $tool >/dev/null || skip "$tool is not installed"
done

"$BUILDDIR/tests/core/sh3/random_program" "${SH3_CASES:-5000}" cases.s expected
sh4-linux-gnu-as --little -o cases.o cases.s
sh4-linux-gnu-ld -EL -Tdata=0x10000000 -o cases cases.o
qemu-sh4 ./cases >actual
cmp expected actual || fail "qemu-sh4 disagrees; each case prints 16 bytes"
