#!/bin/bash
# States and EEPROM saves are kept, and no failure damages one.
. "$SRCDIR/tests/harness/puppet.bash"
mkdir games
puppet games/cart
puppet other 'a different program'
printf 'wait 2\ntap a\n' >count

play() { mathland run games/cart.o --eeprom 93c46 --frames 20 "$@"; }
expect_count() {
    [ "$(od -An -tx1 -N2 games/cart.sav)" = " $1 00" ] || fail "the save does not count $1"
}

expect_status 0 play
[ ! -e games/cart.sav ] || fail "an untouched EEPROM was saved"
expect_status 0 play --input count --save-state games/state
expect_count 01 # $FFFF + 2
expect_status 0 play --input count
expect_count 03
expect_status 0 play --load-state games/state
expect_count 03 # looking at an old state does not undo later play
expect_status 0 mathland test games/cart.o --eeprom 93c46 --frames 20 --input count --expect result=3412
expect_count 03
expect_refusal 'the save has 128 bytes' mathland run games/cart.o --eeprom 93c86

# Every release must read a save of the first format: the chip's bytes, here with a count of $41.
cp "$SRCDIR/tests/tools/session/format-1.sav" games/cart.sav
chmod u+w games/cart.sav
expect_status 0 play --input count
expect_count 43
cmp -i 2 "$SRCDIR/tests/tools/session/format-1.sav" games/cart.sav || fail "the rest of the save has changed"

cp -r games before
expect_untouched() { diff -r before games || fail "the folder has changed"; }

if on_posix; then
    # A limit on the size of files stands in for a full disk. Messages get past it through a pipe.
    on_full_disk() { (ulimit -f 0 && "$@" 2>&1 >/dev/null) | cat >&2; }
    expect_refusal 'the EEPROM was not saved' on_full_disk play --input count
    for option in --save-state --screenshot --wav '--trace cpu --trace-file'; do
        read -r -a words <<<"$option"
        expect_refusal 'games/state: cannot write' on_full_disk play "${words[@]}" games/state
    done
    expect_untouched

    chmod a-w games
    if [ ! -w games ]; then
        expect_refusal 'Permission denied' play --input count
        expect_refusal 'Permission denied' play --save-state games/state
    fi
    chmod u+w games
    expect_untouched
fi

for file in games/cart.o games/cart.sav games/cart.sym; do
    expect_refusal 'would replace' play --screenshot "./$file"
done
echo former | tee games/cart.kept1.sav games/cart.eeprom before/cart.kept1.sav >before/cart.eeprom
for file in games/cart.{sav,kept1.sav,eeprom}; do
    expect_refusal 'would replace' play --no-save --wav "$file"
    expect_refusal 'would replace' mathland run games/cart.o --screenshot "$file"
    expect_refusal 'would replace' mathland debug games/cart.o --batch -ex "screenshot $file"
done
expect_refusal 'would replace' play --input count --wav count
expect_refusal 'would replace' play --save-state games/state --screenshot games/state
expect_refusal 'would replace the output of --screenshot' play --screenshot o.x --wav ./o.x
if on_posix; then
    ln -s o.x dangling
    expect_refusal 'would replace' play --screenshot o.x --wav dangling
    expect_refusal 'mixed on standard output' play --screenshot - --wav /dev/stdout
    expect_status 0 play --screenshot /dev/null --wav /dev/null
fi
[ ! -e o.x ] || fail "something was written before the refusal"
expect_refusal 'would replace the file given to --load-state' \
    play --load-state games/state --screenshot games/state
expect_refusal 'would replace the cart' play --link other.o --save-state other.o
expect_refusal 'would replace the cart' play --wav new.sav --save new.sav
expect_refusal 'would replace the cart' play --save games/cart.o
# Wine does not know which file a Unix shell has opened, so platforms/windows.sh has this with cmd.
if on_posix; then
    for file in count games/state; do
        # shellcheck disable=SC2094 # that is the mistake
        expect_refusal 'would replace the file on standard input' play --wav $file <$file
    done
fi
expect_refusal 'make its folder first' play --screenshot absent/shot.png
expect_untouched

head -c 300 games/state >short
{ head -c 300 games/state && echo damage && tail -c +308 games/state; } >damaged
expect_refusal 'cut short' play --load-state short
expect_refusal 'damaged: ' play --load-state damaged
expect_refusal 'count: ' play --load-state count
expect_refusal 'cart' mathland run other.o --load-state games/state
head -c 5000000 /dev/zero | gzip >bomb
expect_refusal 'the limit is 4 MiB' play --load-state bomb

if on_posix; then
    # Killed while it writes, a run leaves the old file whole.
    "$MATHLAND" run games/cart.o --seconds 1000000 --wav games/state >out 2>err &
    has_begun() { [ -n "$(find games -name '.mathland-*' -size +0)" ]; }
    await has_begun
    kill -KILL $!
    expect_status 137 wait $!
    cmp before/state games/state

    # Nor does a run that is cut short replace it, whether by a signal or by another output's failure.
    rm games/.mathland-*
    "$MATHLAND" run games/cart.o --seconds 1000000 --wav games/state >out 2>err &
    await has_begun
    kill -TERM $!
    expect_status 143 wait $!
    expect_text err 'goes to games/state.part1'
    expect_text games/state.part1 WAVE
    for_ever() { mathland run games/cart.o --seconds 1000000 --trace cpu "$@"; }
    expect_refusal 'No space left' for_ever --trace-file /dev/full --wav games/state
    expect_refusal 'No space left' for_ever --wav /dev/full --trace-file games/state
    expect_text games/state.part3 lda
    cmp before/state games/state
fi

if command -v zip >/dev/null; then
    zip -qj two.zip games/cart.o other.o
    for member in cart.o other.o; do
        expect_status 0 mathland run "two.zip:$member" --eeprom 93c46 --frames 20 --input count
    done
    [ "$(find . -name 'two.*.sav' | wc -l)" = 2 ] || fail "an archive's carts share a save"
fi

if on_posix; then
    ln -s games/state link
    chmod 640 games/state
    expect_status 0 play --save-state link
    [ -L link ] || fail "the link was replaced"
    [ -n "$(find games/state -perm 640)" ] || fail "the permissions were lost"
    ! cmp -s before/state games/state || fail "the state was not saved"
fi
