# shellcheck shell=bash
# Source this file to put the tools that scripts/setup installed on PATH.

LULL_CACHE="${LULL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lull}"
export LULL_CACHE
# Set-up makes `compiler` only once conda-forge's or Debian's Rust works, and removes it when the user's own is chosen.
export PATH="$LULL_CACHE/bin:$LULL_CACHE/node_modules/.bin:$LULL_CACHE/compiler:$PATH"

# Windows keeps a Python environment's programs in a folder of another name.
case "$(uname -s)" in
  MINGW* | MSYS* | CYGWIN*) export LULL_PYTHON="$LULL_CACHE/python/Scripts/python.exe" ;;
  *) export LULL_PYTHON="$LULL_CACHE/python/bin/python" ;;
esac
