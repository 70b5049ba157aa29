#!/bin/bash
# From a late frame to the line at fault.
. "$SRCDIR/tests/tools/profile/profile.bash"

build late late.c
costly=late.c:$(grep -n costly late.c | cut -d : -f 1)

echo "one frame in 64 is late, and think is why"
profile late.lnx --seconds 4
holds '[.frames.late[].number] | sort | length == 3 and .[1] - .[0] == 64 and .[2] - .[1] == 64'
holds '.frames | (.median_ticks | near(159 * 105 * 16; 200)) and (.fps | near(59; 0.3))'
holds '.frames.worst | (.ticks | near(2 * 159 * 105 * 16; 200)) and .functions[0].name == "_think"'
holds '.parts.idle > .ticks / 2 and f("_tgi_ioctl").own_work < .ticks / 500'
holds 'f("_tgi_clear").total_work > 0.95 * .sleeping_ticks'

echo "the report's command goes there"
first=$(jq .profile.frames.worst.first_tick out | tr -d '\r')
expect_status 0 mathland run late.lnx --seconds 4 --profile
session 0 late.lnx "$(grep -o "goto tick [0-9 ]*" out)" "assert ticks >= $first && ticks < $first + 100"
grep -A 1 'Share  Line' out | grep -q "$costly in _think" || fail "another line is first"
session 0 late.lnx 'frame 240' profile 'goto frame' 'goto frame 3' 'goto tick 1'
expect_text out '3 are late'
expect_text out "$costly in _think"
refused 'no game frame has ended' late.lnx 'goto frame'

echo "a mark ends frames"
profile late.lnx --seconds 2 --frame-mark draw
holds '.frames.count == f("_draw").calls'
session 0 late.lnx 'frame 120' 'profile mark draw' 'goto frame' 'assert pc == &_draw'

echo "every frame after the first must be fast enough"
expect_status 0 mathland test late.lnx --seconds 2 --min-fps 29.5
expect_status 1 mathland test late.lnx --seconds 2 --min-fps 50
expect_text out '# 1 of '
build hang -DHANG late.c
expect_status 1 mathland test hang.lnx --seconds 2 --min-fps 10
expect_text out 'no frame ended in the last'
