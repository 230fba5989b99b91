# shellcheck shell=bash
# Messages, versions, and the system's packages.

say() { echo "setup: $*" >&2; }
fail() { say "$*"; exit 1; }
has() { command -v "$1" >/dev/null; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# Prints nothing for a program that is missing or does not run.
version_of() { { "$1" --version 2>/dev/null || true; } | sed -n '1s/^[^0-9]*\([0-9][0-9.]*\).*/\1/p'; }

is_at_least() {
  local found
  found=$(version_of "$1")
  [ -n "$found" ] && [ "$(printf '%s\n' "$2" "$found" | sort -V | sed -n 1p)" = "$2" ]
}

is_installed() { [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]; }

update_apt() {
  [ -e "$SCRATCH/apt-updated" ] || as_root apt-get update -qq || say "some of apt's sources did not answer"
  touch "$SCRATCH/apt-updated"
}

apt_offers() {
  has apt-get || return 1
  is_installed "$1" && return 0
  update_apt
  LC_ALL=C apt-cache policy "$1" | grep 'Candidate: [0-9]' >/dev/null
}

apt_install() {
  local package missing=()
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "installing system packages: ${missing[*]}"
  update_apt
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_command COMMAND HOMEBREW-FORMULA APT-PACKAGE...
need_command() {
  if has "$1"; then
    return
  elif has apt-get; then
    apt_install "${@:3}"
  elif has brew; then
    say "installing $2 with Homebrew"
    brew install --quiet "$2"
  else
    fail "please install $1, then run this again"
  fi
}
