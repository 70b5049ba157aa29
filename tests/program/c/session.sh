#!/bin/bash
# A short session with a C program. The values are arithmetic's; their form is a regression baseline.
. "$SRCDIR/tests/program/c/build.bash"

# Addresses depend on the version of cc65.
steady() { sed -E 's/\$[0-9A-F]{4} <([a-z_]*)[^>]*>/<\1>/g'; }

cat >balls.c <<'END'
struct ball { int x; signed char vx; };
struct ball balls[2] = {{10, -1}, {-300, 2}};

int moved(struct ball *ball, int steps)
{
    int distance = ball->vx * steps;
    return ball->x + distance;
}

void main(void)
{
    unsigned char i;
    for (i = 0; i < 2; ++i)
        balls[i].x = moved(&balls[i], 64);
    for (;;) {}
}
END
cat >transcript <<'END'
(mathland) break balls.c:7 if ball->vx > 0
Breakpoint 1 at $0294 <_moved+27> at balls.c:7
(mathland) continue
Breakpoint 1, $0294 <_moved+27> at balls.c:7
7           return ball->x + distance;
(mathland) info locals
ball = $0504 <_balls+3>
steps = 64
distance = 128
(mathland) print *ball
*ball = {x = -300, vx = 2}
(mathland) print/8.8 ball->x + distance
ball->x + distance = -0.671875
(mathland) up
#1  $02FC <_main+76> at balls.c:14 in main ()
14              balls[i].x = moved(&balls[i], 64);
(mathland) print i
i = 1
(mathland) set balls[i].x = 0
(mathland) print moved(balls + 1, 10)
moved(balls + 1, 10) = 20
END
build balls balls.c
session 0 balls.lnx "$(sed -n 's/^(mathland) \(.*\)/echo &\n\1/p' transcript)"
diff <(steady <transcript) <(steady <out) || fail "the session has changed"
