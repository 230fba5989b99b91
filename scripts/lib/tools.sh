# shellcheck shell=bash
# Each tool is one that is installed and will do; else its makers' binary, if pins.txt has it; else built here.

readonly TRUNK_VERSION=0.21.14
readonly BINARYEN_VERSION=132

need_trunk() {
  is_at_least trunk "$TRUNK_VERSION" || download trunk "$TRUNK_VERSION" ||
    # The locked libdeflate asks for a CPU feature that GCC 16 no longer knows. These flags leave that code out.
    CFLAGS="${CFLAGS:-} -DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_AVX512VNNI -DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_VPCLMULQDQ" \
      compile "trunk@$TRUNK_VERSION" --locked --no-default-features
}

# It must be the very version that the page links to.
need_wasm_bindgen() {
  local version
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  [ "$(version_of wasm-bindgen)" = "$version" ] || download wasm-bindgen "$version" ||
    compile "wasm-bindgen-cli@$version" --bin wasm-bindgen
}

need_wasm_opt() {
  if [ "$(version_of wasm-opt)" = "$BINARYEN_VERSION" ] || download wasm-opt "$BINARYEN_VERSION"; then return; fi
  need_command npm node nodejs npm
  say "installing wasm-opt into $LULL_CACHE"
  rm -rf "$LULL_CACHE/bin/wasm-opt" "$LULL_CACHE/node_modules"
  npm install --silent --prefix "$LULL_CACHE" "binaryen@$BINARYEN_VERSION.0.0"
}

need_checkers() {
  need_command shellcheck shellcheck shellcheck
  need_python tests/requirements.txt
  { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 || rustup component add clippy rustfmt ||
    fail "please install clippy and rustfmt, then run this again"
}

# need_python REQUIREMENTS-FILE. The packages go into an environment of Lull's own.
need_python() {
  local home="$LULL_CACHE/python" python=python3 installed
  installed="$home/$(sha256 <"$1")"
  [ ! -e "$installed" ] || return 0
  # Python's own installer for Windows makes no `python3`, and what answers to that name there only opens a shop.
  [[ $(platform) != windows-* ]] || python=python
  need_command "$python" python python3
  "$python" -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
  say "installing the packages of $1 into $LULL_CACHE"
  "$python" -m venv "$home"
  "$LULL_PYTHON" -m pip install --quiet --disable-pip-version-check --requirement "$1"
  touch "$installed"
}

# Unoptimized, a tool is built in a fraction of the time, and these do little work.
compile() {
  say "building $1 into $LULL_CACHE (a few minutes, once)"
  CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --force --debug --root "$LULL_CACHE" "$@"
  hash -r
}

platform() {
  case "$(uname -s)" in
    Linux) printf linux ;;
    Darwin) printf macos ;;
    MINGW* | MSYS* | CYGWIN*) printf windows ;;
  esac
  uname -m | sed 's/arm64/aarch64/; s/^/-/'
}

sha256() { if has sha256sum; then sha256sum; else shasum -a 256; fi | cut -d' ' -f1; }

# download TOOL VERSION. Its callers test it, which turns `set -e` off: so each step here is checked.
download() {
  local pin hash path program archive="$SCRATCH/$1.archive" unpacked="$SCRATCH/$1" home="$LULL_CACHE/releases/$1"
  pin=$(awk -v tool="$1 $2 $(platform)" '$1 " " $2 " " $3 == tool { print $4, $5 }' scripts/lib/pins.txt)
  if [ -z "$pin" ] || ! has curl; then return 1; fi
  read -r hash path <<<"$pin"
  say "downloading $1 $2"
  curl --fail --silent --show-error --location --connect-timeout 15 --speed-limit 1000 --speed-time 30 \
    --output "$archive" "${LULL_MIRROR:-https://github.com}/$path" || return 1
  if [ "$(sha256 <"$archive")" != "$hash" ]; then
    say "WARNING: $path does not have its pinned SHA-256, and is not used"
    return 1
  fi
  mkdir "$unpacked" || return 1
  case "$path" in
    *.zip) unzip -q "$archive" -d "$unpacked" ;;
    *) tar -xz -C "$unpacked" <"$archive" ;;
  esac || return 1
  program=$(cd "$unpacked" && find . -type f \( -name "$1" -o -name "$1.exe" \))
  if [ "$(version_of "$unpacked/$program")" != "$2" ]; then
    say "the downloaded $1 does not run on this system"
    return 1
  fi
  # The whole archive is kept, since a program may need the libraries beside it.
  rm -rf "$home" && mkdir -p "$LULL_CACHE/releases" && mv "$unpacked" "$home" &&
    ln -sf "$home/$program" "$LULL_CACHE/bin/" && hash -r
}
