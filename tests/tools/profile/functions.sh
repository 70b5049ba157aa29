#!/bin/bash
# Time goes to the routine that spent it, whatever its labels.
# shellcheck disable=SC2016 # jq's variables
. "$SRCDIR/tests/tools/profile/profile.bash"

echo "a tail call is a call"
build tail -O tail.c
for symbols in tail.dbg tail.lbl; do
    profile tail.lnx --symbols $symbols --until _lap
    holds 'f("_inner").calls == 100 and f("_outer").calls == 100'
    holds 'f("_outer").total_ticks == f("_outer").own_ticks + f("_inner").total_ticks'
    holds '[f("_inner").callers[] | .name, .calls] == ["_outer", 100]'
done
echo "the display takes ten bursts of 28 ticks in 102 lines of 105, each of 2544 ticks"
holds '.parts.display / .ticks | near(280 * 102 / 105 / 2544; 0.003)'

build shapes shapes.s
for symbols in shapes.lbl shapes.dbg; do
    profile shapes.lnx --symbols $symbols --until 'done'
    echo "a routine without a label is under its address"
    holds 'f("small") | .calls == 10 and (.min_ticks | near(30; 1))'
    holds '(f("small").address + 1) as $next | .functions[] | select(.address == $next) |
        .name == null and .calls == 10 and (.mean_ticks | near(1287 * 5 + 60; 61))'
    echo "labels within a routine take nothing from it"
    holds '[f("again"), f("leave"), f("lap")] == [] and (f("looping").min_ticks | near(2 * 5 + 19 * 35 + 55 + 8; 9))'
    holds 'f("target").calls == 10 and f("target").callers[0].name == "by_return"'
    holds 'f("recurse") | .calls == 30 and .total_ticks == .own_ticks and .max_ticks > 3 * .min_ticks'
    echo "drawing goes to the code that started it"
    holds '.sleeping_ticks > 10000 and f("start_suzy").sleeping_ticks == .sleeping_ticks'
    holds 'f("sleep") | .total_ticks < 1500 and .min_ticks > 1000'
    echo "waiting is no work, and an interrupt is not the waiter's"
    holds '.waiting_ticks == f("divide").waiting_ticks and (.waiting_ticks | near(10 * (386 + 35); 10 * 35))'
    holds 'f("patient") | .own_work < 500 and .total_ticks == .own_ticks and (.own_ticks | near(31000; 1500))'
    holds 'f("handler") | .calls == 10 and .callers[0].name == null and (.min_ticks | near(31 * 5; 10))'
    holds '.parts.interrupts == f("handler").total_ticks'
done

echo "the check changes nothing"
jq .profile out >alone
mathland run shapes.lnx --until 'done' --profile --check --json >out || true
jq .profile out | cmp - alone || fail "the profile differs"

echo "the timeline has the same calls"
expect_status 0 mathland run shapes.lnx --until 'done' --timeline timeline.json
jq -e --slurpfile alone alone '[.traceEvents[] | select(.name == "looping" and .ph == "X") | .dur * 16] |
    length == 10 and add == ($alone[0].functions[] | select(.name == "looping").total_ticks)' \
    timeline.json >/dev/null || fail "the timeline differs"

echo "overlays at one address are kept apart"
build overlays -C overlays.cfg overlays.c title.c level.c directory.s
profile overlays.lnx --until _halt
holds 'f("_title").address == f("_level").address and f("_title").calls == 1 and f("_level").calls == 1'
holds '[.lines[] | select(.file == "level.c").function.name] | unique == ["_level"]'

echo "from a state, too, every tick is counted"
expect_status 0 mathland run shapes.lnx --until looping --save-state in.state
profile shapes.lnx --load-state in.state --until 'done'
holds 'f("looping").calls == 9'
