#!/bin/bash
# Symbol files that are right are used whole, and one that is partly wrong is used for the rest.
# shellcheck disable=SC2016 # a $ in quotes begins a hexadecimal number
. "$SRCDIR/tests/program/c/build.bash"

echo 'int a = 3, b = 4; void main(void) { for (;;) a *= b; }' >game.c

# The manual's own command builds a cart with symbols.
check_transcripts symbols.md
session 0 game.lnx 'break tosmulax' 'break game.c:1' continue

# Lines that make three bytes out of one label, and are no instruction.
cat >music.s <<'END'
.macro  goto place
        .byte 1
        .word place
.endmacro
.macro  push place
        lda #<place
        pha
.endmacro
        .rodata
song:   goto verse
verse:  .hibytes song, song + 40, song + 80
        .segment "LOWCODE"
tune:   goto verse
        push song
        push verse
        rts
END
build music game.c music.s
session 0 music.lnx 'break game.c:1' continue 'language c' 'assert b == 4' 'break music.s:7'
expect_no_text err 'does not match'

# Overlays with the linker's names for them, beside a library without debug information.
sed -e '/^MEMORY/,/^}/s/^}/O1: file=%O, start=$A000, size=$100; O2: file=%O, start=$A000, size=$100; }/' \
    -e '/^SEGMENTS/,/^}/s/^}/MENU: load=O1, type=ro, define=yes; GAME: load=O2, type=ro, define=yes; }/' \
    "$(cl65 --print-target-path)/../cfg/lynx.cfg" >parts.cfg
cat >parts.c <<'END'
int a = 3, b = 4;
void play(void);
void main(void) { for (;;) if ((a *= b) == 1) play(); }
#pragma code-name("MENU")
void menu(void) { a = 1; }
#pragma code-name("GAME")
void rest(void) { a = 2; }
void play(void) { a = b; }
END
build parts -C parts.cfg parts.c
bss=$(awk '$3 == ".__BSS_RUN__" { print $2 }' parts.lbl)
session 0 parts.lnx 'break tosmulax' continue "assert __BSS_RUN__ == \$$bss" 'assert __MENU_LOAD__ == $A000'
expect_text out '<tosmulax>'
rm parts.lbl
session 0 parts.lnx "assert __BSS_RUN__ == \$$bss"

# A change to one overlay costs that overlay's names alone.
sed -i 's/a = 2;/a = b; b = 0;/' parts.c
build changed -C parts.cfg parts.c
session 0 changed.lnx 'break main' continue
cp parts.dbg changed.dbg
session 0 changed.lnx 'break parts.c:3' continue
expect_text err 'the overlay GAME does not match the cart'

# assemble NAME CHANGE: NAME.o and NAME.equ, as lyxass writes them: only some labels are exported.
assemble() {
    sed "$2" >"$1.s" <<'END'
        .byte $80, 8
        .dbyt $200, end - Start + 10
        .byte "BS93"
        .org $200
Start:  jsr First
        jsr Second
        jsr hidden
Rest:   jmp Rest
First:  lda #1
        sta $80 ; here
        rts
Second: lda #2
        sta $81
        rts
hidden: rts
Table:  .byte 1, 2, 3
end:
END
    cl65 -t none -g -Ln "$1.all" -o "$1.bin" "$1.s" && mv "$1.bin" "$1.o"
    awk '$3 ~ /^\.[A-Z]/ { print substr($3, 2), "EQU", "$" $2 }' "$1.all" >"$1.equ"
}
# A second entry to a routine is no sign of a change, though nothing calls it.
assemble old 's/^ *sta $81/Entry: &/; /^hidden/d; /^Table/d; /jsr hidden/d'
expect_status 0 mathland run old.o --until Entry
expect_no_text err 'does not match'
assemble old ''
expect_status 0 mathland run old.o --until Second
expect_no_text err 'does not match'
for change in 's/; here/\n sta $9000/' 's/sta $80 ; here//'; do
    assemble new "$change"
    cp old.equ new.equ
    expect_status 0 mathland run new.o --until First
    expect_text err 'does not match the cart, where Second seems'
    expect_status 2 mathland run new.o --until Second
done
# New bytes that never run leave the old label stranded in no code.
assemble old '/hidden/d; /^Table/d'
assemble new '/hidden/d; /^Table/d; s/^Second:/.byte 1, 2, 3\n&/'
cp old.equ new.equ
expect_status 2 mathland run new.o --until Second
expect_text err 'Second seems 3 bytes later'
