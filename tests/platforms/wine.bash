#!/bin/sh
# Usage: wine.sh PROGRAM [ARGUMENT...]
# Runs a Windows program quietly, in a Wine prefix of the build's own.
export WINEPREFIX="$BUILDDIR/windows/wine" WINEDEBUG=-all LC_ALL=C.UTF-8
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
if [ ! -f "$WINEPREFIX/ready" ]; then
    DISPLAY='' wine wineboot --init >/dev/null 2>&1 && touch "$WINEPREFIX/ready"
fi
# A server that lingers saves each run a second. It must not hold our pipes open.
if wineserver -p30 </dev/null >/dev/null 2>&1; then
    wine cmd /c exit </dev/null >/dev/null 2>&1
fi
# Once in a few thousand starts, Linux puts the heap at an address that Wine needs. Where its place
# cannot be fixed, as under Docker, wine64-preloader reserves that address.
if setarch -R true 2>/dev/null; then
    exec setarch -R wine "$@"
fi
exec wine "$@"
