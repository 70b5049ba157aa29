#!/bin/bash
# For `make check-captures`: judges the seven public captures, and follows four with our own carts.
# Usage, in a build tree: public.bash FOLDER CART...
folder=$1
carts=("${@:2}")
status=0

count() { sed -n 's/^\([0-9]*\) cycles judged.*/\1/p' <<<"$1"; }

judged=0
for capture in "$folder"/*mikey*.dsl; do
    echo "${capture##*/}"
    report=$(./mathland compare "$capture") || status=1
    echo "$report"
    ((judged += $(count "$report") + 0))
    tests/tools/captures/lose_ticks "$capture" || status=1
done

# follow CAPTURE CART CYCLES: the cart must make that many of its cycles, tick for tick.
followed=0
follow() {
    local cart matched
    cart=$(printf '%s\n' "${carts[@]}" | grep "/$2\$")
    report=$(./mathland compare "$folder/lynx2-mikey-$1.dsl" --cart "$cart") || matched=-1
    ((matched += $(count "$report") + 0, followed += matched))
    echo "$2 makes $matched cycles of $1"
    ((matched >= $3)) || { echo "$report" && status=1; }
}
follow laoo_slope60_test-60hz nops.o 621482
follow 'laoo_slope60_test[no_page_mode]-60hz' nops-slow.o 518268
follow laoo_slope78_test-78hz nops-78hz.o 606348
follow page_mode polling.o 114959

echo "In all: $judged cycles judged by the rules, and $followed made by our carts"
exit $status
