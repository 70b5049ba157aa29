#!/bin/sh
# Usage: wine.sh PROGRAM [ARGUMENT...]
# Runs a Windows program quietly, in a Wine prefix of the build's own.
export WINEPREFIX="$BUILDDIR/windows/wine" WINEDEBUG=-all LC_ALL=C.UTF-8
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
mkdir -p "$WINEPREFIX"
# A server that Wine starts for itself ends with its last program, and drops any that is just starting.
# So this one comes before all of them, and outlasts the pauses of a busy machine. Wine's own services
# are started with it, so that they hold none of a test's pipes.
if wineserver -p300 </dev/null >/dev/null 2>&1 && [ -f "$WINEPREFIX/ready" ]; then
    wine cmd /c exit </dev/null >/dev/null 2>&1
fi
if [ ! -f "$WINEPREFIX/ready" ]; then
    DISPLAY='' wine wineboot --init </dev/null >/dev/null 2>&1 && touch "$WINEPREFIX/ready"
fi
# Once in a few thousand starts, Linux puts the heap at an address that Wine needs. Where its place
# cannot be fixed, as under Docker, wine64-preloader reserves that address.
if setarch -R true 2>/dev/null; then
    exec setarch -R wine "$@"
fi
exec wine "$@"
