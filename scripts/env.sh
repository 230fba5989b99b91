# shellcheck shell=bash
# Source this file to put the tools that scripts/setup installed on PATH.

LULL_CACHE="${LULL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lull}"
export LULL_CACHE
export PATH="$LULL_CACHE/bin:$LULL_CACHE/node_modules/.bin:$PATH"

# Set-up leaves the marker where rustup could not add the wasm32 target.
if [ "${LULL_TOOLCHAIN:-}" = debian ] || [ -e "$LULL_CACHE/use-debian" ]; then
  export LULL_TOOLCHAIN=debian
  export PATH="$LULL_CACHE/debian:$PATH"
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$LULL_CACHE/debian/wasm-ld"
fi
