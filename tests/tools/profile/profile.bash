# shellcheck shell=bash disable=SC2016
# For the tests of the profile, which build their own carts.
. "$SRCDIR/tests/program/c/build.bash"

cp "$SRCDIR"/tests/carts/profile/* .

# profile CART OPTION...: leaves the JSON in `out`. Every tick must be in one part and one function.
profile() {
    expect_status 0 mathland run "$@" --profile --json
    holds '.ticks as $all | (.parts | add) == $all and ([.functions[].own_ticks] | add) == $all'
    holds '([.lines[].own_work] | add) == .ticks - .parts.idle'
    holds '.frames.worst // empty | [.ticks == (.parts | add),
        .ticks == ([.functions[].own_ticks] | add)] | all' true
}

# holds FILTER [DEFAULT]: jq's filter is true of the profile. f("NAME") is a function, and
# near(N; MARGIN) compares.
holds() {
    local result
    result=$(jq 'def f($name): first(.functions[] | select(.name == $name));
        def near($n; $margin): . >= $n - $margin and . <= $n + $margin; .profile | '"$1" out | tr -d '\r')
    [ "${result:-${2-}}" = true ] || fail "not so: $1"
}
