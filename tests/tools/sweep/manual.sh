#!/bin/bash
# The examples of the sweep's page.
. "$SRCDIR/tests/tools/sweep/lib.bash"

# GNU Parallel needs the program on the path.
mkdir bin
printf '#!/bin/sh\nexec "%s" "$@"\n' "$MATHLAND" >bin/mathland
chmod +x bin/mathland
export PATH=$PWD/bin:$PATH PARALLEL_HOME=$PWD/.parallel

check_transcripts sweep.md
