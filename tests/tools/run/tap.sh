#!/bin/bash
# `mathland test` and Perl's `prove` give the same verdict on seeded, nearly correct streams of TAP.
# TAP_SEED and TAP_STREAMS choose others.
. "$SRCDIR/tests/harness/puppet.bash"
command -v prove >/dev/null || skip "prove is not installed"

seed=${TAP_SEED:-1}
roll() { seed=$(((seed * 1103515245 + 12345) % 2147483648)) rolled=$(((seed >> 16) % $1)); }
# These append to `stream`: one of the words; or, one time in N, one of the others.
pick() { roll $# && shift "$rolled" && stream+=$1; }
mostly() {
    roll "$1"
    if ((rolled)); then stream+=$2; else pick "${@:3}"; fi
}

add_other_line() {
    mostly 6 '' '# ok\n' '\n' 'okay\n' ' not ok\n' 'not  ok\n' 'NOT OK\n' 'ok\n' 'not ok: oops\n' \
        'not ok1\n' 'ok, fine\n' '1..2\n' '1..x\n' 'TAP version 13\n' 'pragma +strict\n' \
        'pragma -strict, +a\n' '  Bail out! no\n' 'bail out!\n' '  ---\n  got: 1\n  ...\n' \
        '  ---\n  got: Bail out!\n' '  ---\n  ...\n' '  --- Bail out!\n  ...\n'
}

add_result() {
    local number=$1 excuses=(' # TODO' ' #todo soon' '# ToDo: x' ' - a \\# b # TODO')
    roll 5
    if ((rolled)); then
        stream+=ok
        mostly 3 " $number" '' "\t$number" " 0$number" " ${number}st" ':' " $number\t" ' 2'
        pick '' ' - name' ' name' ' # SKIP why' ' #skipped' ' # TODO' ' - not ok' ' \\# SKIP'
    else
        stream+='not ok'
        mostly 4 " $number" '' ':' ' 1'
        roll 2
        if ((rolled)); then
            pick "${excuses[@]}"
        else
            pick '' ' - lda #todo_count' ' # SKIP' ' \\# TODO' ' #1 # TODO' ' \\\\# TODO' ' # TODOS'
        fi
    fi
    mostly 4 '\n' '\r\n'
}

add_plan() {
    mostly 12 "1..$1" "1..$(($1 + 1))" " 1..$1" 1..0 ''
    mostly 4 '' ' ' ' # note' ' # SKIP none' ' # skipped' ' todo 1 2' x
    stream+='\n'
}

make_stream() {
    local count place number
    stream=
    add_other_line
    mostly 2 '' 'TAP version 13\n' 'TAP version 13\n' 'tap  Version 13 \n' 'TAP version 12\n'
    roll 4 && count=$rolled
    roll 2 && place=$((rolled * count))
    roll 10 && ((rolled)) || place=$((count / 2))
    for ((number = 0; number <= count; number++)); do
        ((number == 0)) || add_result "$number"
        ((number != place)) || add_plan "$count"
        add_other_line
    done
}

streams=('1..1\nnot ok 1 - lda #todo_count\n' '1..1\nok 1\nnot ok: oops\n' 'ok 1\n1..2\nok 2\n')
while ((${#streams[@]} < ${TAP_STREAMS:-150})); do make_stream && streams+=("$stream"); done
files=() carts=()
for i in "${!streams[@]}"; do
    printf %b "${streams[i]}" >"$i.tap"
    files+=("$i.tap") carts+=("$i.o")
    if ((i % 3)); then puppet "$i" "${streams[i]}"; else puppet "$i" ">${streams[i]}"; fi
done

# A stream that bails out ends prove's whole run, so it is started again after that one.
while ((${#files[@]})); do
    prove --norc --exec cat "${files[@]}" >proved 2>/dev/null || true
    awk '/^[0-9]+\.tap +\(Wstat/ { name = $1 + 0 } /^ +(Failed tests?|Parse errors):/ { print name }' \
        proved >>failed
    last=$(awk '/^[0-9]+\.tap \.\./ { last = $1 + 0 } END { print last }' proved)
    if grep -q 'Further testing stopped' proved; then echo "$last" >>failed; fi
    files=("${files[@]:last + 1 - ${files[0]%.tap}}")
done
sort -nu failed >theirs

expect_status 1 mathland test "${carts[@]}" --seconds 0.3
awk '/^not ok/ && !/[^\\]# TODO/ { print $5 + 0 }' out | sort -nu >ours
for i in $(sort -n ours theirs | uniq -u); do
    fail "prove and mathland disagree on: ${streams[i]}"
done
failures=$(wc -l <theirs)
((failures > ${#streams[@]} / 5 && failures < ${#streams[@]} * 4 / 5)) ||
    fail "$failures failures make the streams too one-sided to show much"
