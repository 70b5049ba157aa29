#!/bin/bash
# The tree has the shape that doc/architecture.md gives it.
. "$SRCDIR/tests/harness/lib.bash"

# Each folder of the table, with the number of its row.
awk -F '|' '/^## /{ inside = /Folders/ } inside && $2 ~ /`/ {
    gsub(/[`,]/, "", $2); count = split($2, names, " ")
    for (i = 1; i <= count; i++) print names[i], NR }' "$SRCDIR/doc/architecture.md" >rows

(cd "$SRCDIR/src" && printf '%s\n' */*/) | sed 's|/$||' | sort >folders
cut -d ' ' -f 1 rows | sort | diff folders - || fail "the table's folders are not the tree's"

sources() { (cd "$SRCDIR/src" && grep -r --include='*.[ch]' "$@" -- *); }

sources -o '#include "[a-z0-9_/-]*/' | sed 's/:#include "/ /' | awk '
    function folder_of(path) {
        while (!(path in row) && sub(/\/[^\/]*$/, "", path)) {}
        return path
    }
    NR == FNR { row[$1] = $2; next }
    folder_of($1) != folder_of($2) && row[folder_of($1)] >= row[folder_of($2)]' rows - >out
[ ! -s out ] || fail "these includes do not point down"

sources -E '#include "support/text/message.h"|\<(stdout|stderr)\>[^"]|\<(exit|printf|puts)\(' |
    grep -Ev '^(apps|support/os|support/text)/' >out || true
[ ! -s out ] || fail "these engines print or exit"

sources -E '#include <(unistd|signal|fcntl|poll|termios|dlfcn|dirent|windows|sys/.*)\.h>' |
    grep -v '^support/os/' >out || true
[ ! -s out ] || fail "these know the platform"

# os/ has one definition for each platform.
sources -E '^struct [a-z0-9_]+ \{' | grep -v '^support/os/windows/' | cut -d : -f 2 | sort | uniq -d >out
[ ! -s out ] || fail "each of these names means two things"
