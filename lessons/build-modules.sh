#!/bin/sh
# Compiles each C file here, with the allocator, to a WebAssembly module in the given folder, or else beside it.
# It does not optimize, so that each store and each call of `free` in the source is one in the module.
set -eu
here=$(dirname "$0")
for source in "$here"/*.c; do
  name=$(basename "$source" .c)
  [ "$name" = allocator ] && continue
  clang --target=wasm32 -nostdlib -ffreestanding -fvisibility=default \
    -Wl,--no-entry,--export-dynamic,--export-table,--growable-table,--strip-all,--compress-relocations \
    "$source" "$here/allocator.c" -o "${1:-$here}/$name.wasm"
  chmod -x "${1:-$here}/$name.wasm"
done
