#!/bin/bash
# The SNES's units through `calc` and `compare`.
. "$SRCDIR/tests/harness/pages.bash"

expect_status 0 mathland compare "$SRCDIR/doc/measurements/snes-5a22.log"

while IFS='|' read -r operation text; do
    read -r -a words <<<"$operation"
    expect_status 0 mathland calc snes "${words[@]}"
    expect_text out "$text"
done <<'END'
mul $2a 0x81|RDMPY   152A
DIV 101 2|257 / 2 = 128, remainder 1
div 1234 0|RDDIV   FFFF
smul -7530 9|MPY     FBE150
smul -FF -a|-255 x -10 = 2550
smul FFFF FF --json|"left":-1,"right":-1,"result":1,
mul A5 81 wait=6|RDMPY   12A5
mul FF FF restart=3|RDMPY   EF10
div A359 81 restart=9|RDMPY   839A
mul FF FF restart=7 wait=8 --json|"hazard":"restart","cycles_early":1,
mul A5 81 --steps --json|{"cycle":3,"early":true,"rddiv":4148,"rdmpy":645}
END

expect_refusal 'wider than 8 bits' mathland calc snes mul 100 1
expect_refusal 'wider than 16 bits' mathland calc snes div 10000 1
expect_refusal '8 signed bits' mathland calc snes smul 1 -81
expect_refusal 'not a hexadecimal' mathland calc snes mul -1 1
expect_refusal 'no operation' mathland calc snes sqrt 4
expect_refusal 'takes the operands' mathland calc snes div 4
expect_refusal 'neither wait' mathland calc snes mul 1 2 3
expect_refusal 'no assumptions' mathland calc snes mul 1 2 --assume qbert=final

expect_status 0 replay 'chip snes' 'case a' 'write 4202 3' "write \$4203 5" 'wait done' \
    'read 0x4216 0F' 'read rdmpyh 0' 'write m7a 2' 'write M7A 0' 'write M7B FF' 'read MPY FFFFFE'
expect_refusal 'did you mean RDMPY' replay 'chip snes' 'case a' 'read RDMYP 0'
expect_refusal 'unknown register' replay 'chip snes' 'case a' 'read 4218 0'
expect_refusal 'can only be read' replay 'chip snes' 'case a' 'write RDDIV 0'
expect_refusal 'can only be written' replay 'chip snes' 'case a' 'read WRDIV 0'
expect_refusal '8 bits' replay 'chip snes' 'case a' 'write M7A 1234'
