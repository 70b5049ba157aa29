#!/bin/bash
# A source that has changed or gone gives no value; one that has only been copied does.
. "$SRCDIR/tests/program/c/build.bash"

cat >game.c <<'END'
#include "config.h"
#if SIGNED
int level = -5;
#else
unsigned level = 5;
#endif
long sure = -6;
void main(void)
{
    {
        int lives = 3;
        int score = 500;
        sure += lives + score;
    }
}
END
printf '#ifndef CONFIG_H\n#define CONFIG_H 1\n#define SIGNED 1\n#endif\n' >config.h
touch -t 202001010000.01 game.c config.h
build game game.c
at_sum=('language c' 'break game.c:13' continue)
all_right='assert score == 500 && level == -5'
session 0 game.lnx "${at_sum[@]}" "$all_right"

# Copied long after the build, with the sources last.
mkdir copy
cp game.* config.h copy
touch -t 203601010000.00 copy/*
touch -t 203601010000.01 copy/game.c
session 0 copy/game.lnx "${at_sum[@]}" "$all_right"

# Checked out afresh, beside a debug file that has kept its time.
mkdir fresh
cp -p game.* config.h fresh
touch -t 203601010000 fresh/game.c fresh/config.h
session 0 fresh/game.lnx "${at_sum[@]}" "$all_right"
touch -t 203601010001 fresh/game.c
refused 'game.c has changed' fresh/game.lnx "${at_sum[@]}" 'print score'

# A zip file keeps even seconds, and no time zone.
cp -p game.* config.h fresh
touch -t 202001010000.02 fresh/game.c
session 0 fresh/game.lnx "${at_sum[@]}" "$all_right"
for file in fresh/*; do touch -r "${file#*/}" -d '-5 hours' "$file"; done
session 0 fresh/game.lnx "${at_sum[@]}" "$all_right"

# Each of these edits keeps the size.
sed '11{h;d;};12G' game.c >swapped
cp swapped copy/game.c
touch -t 203601010001 copy/game.c
refused 'game.c has changed' copy/game.lnx "${at_sum[@]}" 'print score'
cp -p game.c original
cp swapped game.c
touch -t 203601010000 game.c
refused 'game.c has changed' game.lnx "${at_sum[@]}" 'print score'
touch -t 201901010000 game.c
refused 'game.c has changed' game.lnx "${at_sum[@]}" 'print score'
cp -p original game.c

rm config.h
refused 'it depends on SIGNED, and config.h was not found' game.lnx "${at_sum[@]}" 'print level'
expect_refusal 'config.h was not found' mathland debug game.lnx --cflags '' -ex 'language c' -ex 'print level'
session 0 game.lnx "${at_sum[@]}" 'assert score == 500 && sure == -6'

# Without the source, nothing names an inner block's locals.
echo 'int lives = 9;' >global.c
printf 'void idle(int n) {\n++n;\n}\nvoid main(void) {\nidle(1);\n{ int lives = 3;\n++lives; }\n}\n' >hiding.c
build hiding hiding.c global.c
rm hiding.c
session 0 hiding.lnx 'break hiding.c:2' continue 'assert lives == 9' 'break hiding.c:7' continue \
    'assert ::lives == 9'
refused 'a local may hide' hiding.lnx 'break hiding.c:7' continue 'assert lives == 9'
refused 'not all the locals' hiding.lnx 'break hiding.c:7' continue 'print a1'
