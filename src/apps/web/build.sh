#!/usr/bin/env bash
# Usage: build.sh SOURCE_FOLDER WORK_FOLDER
# Compiles for WebAssembly, and leaves the page in WORK_FOLDER/site.
set -euo pipefail

if ! hash emcc esbuild dpkg-source 2>/dev/null; then
    echo "The page needs Debian's emscripten, esbuild and dpkg-dev" >&2
    exit 2
fi
mkdir -p "$2/build"
source_folder=$1 work=$(cd "$2" && pwd)
libraries=$work/libraries web=$source_folder/src/apps/web carts=$source_folder/lynxrom
site=$work/site.new
# Debian's Emscripten finds its modules there, whichever Node.js comes first.
export NODE_PATH=${NODE_PATH:+$NODE_PATH:}/usr/share/nodejs

CC=emcc AR=emar "$source_folder/src/support/os/cross/libraries.sh" "$libraries" \
    zlib libzip libpng jansson utf8proc

cd "$work/build"
[ -f Makefile ] || "$source_folder/configure" --quiet --host=wasm32-unknown-emscripten \
    --disable-shared --without-sdl --enable-werror CC=emcc AR=emar RANLIB=emranlib \
    NM=emnm CFLAGS=-O2 CPPFLAGS="-isystem $libraries/include" \
    LDFLAGS="-L$libraries/lib" PKG_CONFIG=false ZLIB_CFLAGS=' ' ZLIB_LIBS=-lz TOOLS_CFLAGS=' ' \
    TOOLS_LIBS='-lzip -lpng -ljansson -lutf8proc'
"${MAKE:-make}" -s LIBTOOLFLAGS=--silent libweb.la libtools.la libcore.la >/dev/null

rm -rf "$site"
mkdir "$site"
probes=("$carts"/probes/probe-{assume,carry,timing} "$carts/pins/probe-pins")
bundled=("$carts"/{demo/demo,probes/probe-assume,pins/probe-pins}.{lnx,sym})
embedded=()
for file in "${bundled[@]}"; do
    embedded+=(--embed-file "$file@/bundled/${file##*/}")
done
exports=$(sed -n 's/^[a-z].*[ *]\(web_[a-z_]*\)(.*/_\1,/p' "$web/web.h" | tr -d '\n')_free

# Inlined into one function, the CPU's three loops would take minutes to optimize.
loops_apart=one-caller-inline-max-function-size=100

functions_in() { emnm "$@" | awk '$2 ~ /^[Tt]$/ { print $3 }' | sort -u; }

# Asyncify lets a debugger's command wait for the browser. It slows each function that it rewrites,
# so it is kept from the console and its observers, which are never under way during a wait.
link() {
    comm -23 <(functions_in .libs/libcore.a src/{tools/{check,profile,sprites,trace},ui/*}/*.o "$libraries"/lib/*.a) \
        <(functions_in src/{program/*,tools/{debug,debug/*,history,run,session},apps/web}/*.o) |
        sed 's/.*/"&"/' | paste -sd, | sed 's/.*/[&]/' >never-waiting.json
    emcc -O2 -o core.js "${inputs[@]}" -L"$libraries/lib" -lzip -lpng -ljansson -lutf8proc -lz \
        --no-entry --js-library "$web/imports.js" "${embedded[@]}" -sEXPORTED_FUNCTIONS="$exports" \
        -sASYNCIFY -sASYNCIFY_IMPORTS=page_frame,page_interrupted -sASYNCIFY_STACK_SIZE=131072 \
        -sASYNCIFY_REMOVE=@never-waiting.json -sALLOW_MEMORY_GROWTH -sDYNAMIC_EXECUTION=0 \
        -sEXPORTED_RUNTIME_METHODS=FS,ccall,allocateUTF8,UTF8ToString -sENVIRONMENT=web \
        -sMODULARIZE -sEXPORT_NAME=loadCore -sBINARYEN_EXTRA_PASSES="$loops_apart" 2>&1 |
        sed '/removelist contained a non-existing function/d' >&2
    touch linked
}
inputs=(.libs/lib{web,tools,core}.a)
if [ ! -f linked ] || [ -n "$(find "${inputs[@]}" "$web"/*.* "${bundled[@]}" -newer linked)" ]; then
    link
fi

# From a file:// address a browser loads plain scripts, but no WebAssembly and no modules.
{ cat core.js && echo "var packedWasm = '$(gzip -9n <core.wasm | base64 -w0)';"; } >"$site/core.js"
esbuild --log-level=warning --bundle --charset=utf8 --outfile="$site/page.js" "$web/page/main.js"
cp "$web"/page/{index.html,page.css,machine.css,icon.svg} "${probes[@]/%/.lnx}" "${probes[@]/%/.o}" "$site"
(cd "$libraries/licences" && tail -n +1 "$source_folder/LICENSE" ./*.txt) |
    sed "s|^==> .*/\(.*\) <==|==> \1 <==|" >"$site/licences.txt"

rm -rf "$work/site"
mv "$site" "$work/site"
echo "  PAGE     $work/site/index.html"
