#!/bin/bash
# Every link in the manual leads somewhere, and the README leads to every page.
. "$SRCDIR/tests/harness/lib.bash"

anchors_of() { sed -n 's/^##* //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'; }

for page in "$SRCDIR"/*.md "$SRCDIR"/doc/*.md; do
    awk '/^```/ { code = !code } !code' "$page" | grep -oE '\]\([^): ]+\)' | tr -d ']()' >links || true
    while IFS='#' read -r file anchor; do
        target=${page%/*}/${file:-${page##*/}}
        [ -f "$target" ] && { [ -z "$anchor" ] || grep -qxF -- "$anchor" <(anchors_of "$target"); } ||
            echo "${page##*/}: $file#$anchor"
    done <links
done >out
[ ! -s out ] || fail "these links lead nowhere"

for page in "$SRCDIR"/doc/*.md; do
    expect_text "$SRCDIR/README.md" "(doc/${page##*/}"
done
