#!/usr/bin/env bash
# Builds the release, and has its page and its command line draw the manual's pictures again, in docs/pictures.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/setup browsers
scripts/build
# shellcheck source=scripts/env.sh
source scripts/env.sh
exec node tests/manual/pictures.js
