#!/bin/bash
# Results do not depend on jobs or shards, and only a whole set of shards merges.
. "$SRCDIR/tests/tools/sweep/lib.bash"

# check_division STATUS ARGUMENT...
check_division() {
    local status=$1 k
    shift
    expect_status "$status" mathland sweep "$@" --jobs 1
    mv out whole.txt
    expect_status "$status" mathland sweep "$@" --jobs 5 --json
    mv out whole.json
    for k in 1 2 3; do mathland sweep "$@" --shard $k/3 --json >$k.json || [ $? = 1 ]; done
    expect_status "$status" mathland sweep --merge 3.json 1.json 2.json
    diff whole.txt out || fail "the shards' text differs from the whole's"
    expect_status "$status" mathland sweep --merge 2.json 3.json 1.json --json
    cmp whole.json out || fail "the shards' JSON differs from the whole's"
}

check_division 0 routines.lnx 'void timed()'
check_division 1 routines.lnx 'u8 hasty(u8 a @A, u8 b @X) @A' --expect 'a * b' --sample 200 \
    --where 'a != b' --any-console
check_division 1 routines.lnx 'u8 counts(u8 a @A) @A' --expect 1
distance=(fixed 'u16 distance(u8 x @X, u8 y @Y) @X:A' --approx 'hypot(x, y)' --over x=1..99)
check_division 1 "${distance[@]}" --tolerance 18.1

# As other tools save them: all in one file, spread over lines, or in UTF-16 with CRLF.
cat 1.json 2.json 3.json | expect_status 1 mathland sweep --merge - --json
cmp whole.json out || fail "shards in one stream differ"
sed 's/,"/,\r\n  "/g' 2.json | iconv -f UTF-8 -t UTF-16 >saved.json
expect_status 1 mathland sweep --merge 1.json saved.json 3.json --json
cmp whole.json out || fail "a shard that was saved again differs"

# The first release's shards merge to what it made of them.
released=$SRCDIR/tests/tools/sweep/version-1
expect_status 1 mathland sweep --merge "$released"/shard-[12].json
diff --strip-trailing-cr "$released/merged.txt" out || fail "the released shards merge differently"

refuse_merge() { expect_refusal "$1" mathland sweep --merge "${@:2}"; }
refuse_merge 'shard 2/3 is missing' 1.json 3.json
refuse_merge '2 of the 3 shards are missing (1, 3)' 2.json
refuse_merge 'saved.json: shard 2/3 is repeated' 1.json 2.json saved.json 3.json

# refuse_foreign TEXT ARGUMENT...
refuse_foreign() {
    mathland sweep "${@:2}" --json >foreign.json || true
    refuse_merge "$1" 1.json foreign.json 3.json
}
refuse_foreign "'tolerance' differs" "${distance[@]}" --tolerance 18 --shard 2/3
refuse_foreign 'one of 4 shards' "${distance[@]}" --tolerance 18.1 --shard 2/4
refuse_foreign 'state differs' "${distance[@]}" --tolerance 18.1 --shard 2/3 --assume qbert=final
refuse_foreign 'state differs' "${distance[@]}" --tolerance 18.1 --shard 2/3 --model lynx1
refuse_foreign 'state differs' "$MATHLAND_CARTS/fixed.o" "${distance[@]:1}" --tolerance 18.1 \
    --shard 2/3

head -c 300 2.json >cut.json
refuse_merge 'cut.json: line' 1.json cut.json 3.json
sed 's/"calls":/"calls":1/' 2.json >edited.json
refuse_merge "'calls' is missing or damaged" 1.json edited.json 3.json
: >empty.json
refuse_merge 'empty.json: the file is empty' 1.json empty.json
mathland info routines.lnx --json >info.json
refuse_merge 'not the result of a sweep' info.json
refuse_merge 'not --expect' 1.json --expect 1

# Ctrl-C reports what was covered, and such a shard does not merge.
on_posix || exit 0
set -m
mkfifo rows
"$MATHLAND" sweep fixed 'int fixed_mul(int a, int b)' --csv rows --json >stopped.json &
{
    read -r _
    kill -INT $!
    cat >rows.csv
} <rows
wait $! && fail "an interrupted sweep passed"
expect_text stopped.json '"complete":false,"first_untried":{'
expect_text stopped.json "\"calls\":$(wc -l <rows.csv | xargs),"
refuse_merge 'was interrupted' stopped.json
