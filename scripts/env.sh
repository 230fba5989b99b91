# shellcheck shell=bash
# Source this file to put the tools that scripts/setup installed on PATH.

LULL_CACHE="${LULL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lull}"
export LULL_CACHE
# Set-up makes the folder for Debian's compiler only once that works, and removes it when the user's own does.
export PATH="$LULL_CACHE/bin:$LULL_CACHE/node_modules/.bin:$LULL_CACHE/compiler:$PATH"
export LULL_PYTHON="$LULL_CACHE/python/bin/python"
