# shellcheck shell=bash
# A Rust that can build for wasm32: conda-forge's where micromamba is installed, else the user's own, else Debian's.

readonly TARGET=wasm32-unknown-unknown
OLDEST_RUST=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

readonly RUST_PROGRAMS=(cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver)
readonly CONDA_PACKAGES=(rust=1.96 "rust-std-$TARGET" trunk)

need_compiler() {
  local wanted=${LULL_TOOLCHAIN:-any}
  [[ $wanted =~ ^(any|own|debian)$ ]] || fail "LULL_TOOLCHAIN may be own or debian, or be unset, and is $wanted"
  if [ "$wanted" = any ] && has micromamba && ready_conda_compiler; then
    :
  elif [ "$wanted" != debian ] && PATH=${PATH//"$LULL_CACHE/compiler:"/} ready_own_compiler; then
    rm -rf "$LULL_CACHE/compiler"
  elif apt_offers rustc-web; then
    ready_debian_compiler
  elif ! has rustc && ! has rustup && apt_offers rustup; then
    apt_install rustup
    ready_own_compiler || fail "rustup could not fetch Rust: check the connection, then run this again"
  else
    fail "Lull needs Rust $OLDEST_RUST or later with the $TARGET target. Install or update it with rustup (https://rustup.rs), then run this again"
  fi
  hash -r
  # Rust links with the system's C compiler, but for Microsoft's linker on Windows.
  has cc || ! has apt-get || apt_install gcc libc6-dev
}

# Its caller tests it, which turns `set -e` off: so each step here is checked.
ready_conda_compiler() {
  local tool home="$LULL_CACHE/conda" links="$SCRATCH/conda-links"
  # conda-forge lays its Windows packages out in another way, and there rustup does as well.
  [[ $(platform) != windows-* ]] || return 1
  # An environment cannot be moved, so it is made in place, and marked once it is whole.
  if [ "$(cat "$home/made-from" 2>/dev/null)" != "${CONDA_PACKAGES[*]}" ]; then
    say "installing Rust, its wasm32 library and Trunk from conda-forge into $home"
    rm -rf "$home"
    if ! micromamba create --yes --quiet --prefix "$home" --override-channels --channel conda-forge "${CONDA_PACKAGES[@]}" >&2; then
      say "conda-forge did not supply them, so they are looked for elsewhere"
      rm -rf "$home"
      return 1
    fi
    echo "${CONDA_PACKAGES[*]}" >"$home/made-from"
  fi
  mkdir "$links" || return 1
  for tool in "${RUST_PROGRAMS[@]}" trunk; do ln -s "$home/bin/$tool" "$links/$tool" || return 1; done
  use_compiler "$links"
}

# use_compiler FOLDER-OF-LINKS. Another script may be building, so links that are right already stay in place.
use_compiler() {
  [ "$(readlink "$LULL_CACHE/compiler"/*)" != "$(readlink "$1"/*)" ] || return 0
  rm -rf "$LULL_CACHE/compiler" && mv "$1" "$LULL_CACHE/compiler"
}

ready_own_compiler() {
  if has rustup && ! rustup show active-toolchain >/dev/null 2>&1; then rustup default stable || return 1; fi
  is_at_least rustc "$OLDEST_RUST" || return 1
  [ -d "$(rustc --print target-libdir --target "$TARGET")" ] || { has rustup && rustup target add "$TARGET"; }
}

ready_debian_compiler() {
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web gcc libc6-dev
  local tool llvm links="$SCRATCH/compiler"
  llvm=$(/usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
  apt_install "lld-$llvm"
  mkdir "$links"
  for tool in "${RUST_PROGRAMS[@]}"; do ln -s "/usr/bin/$tool" "$links/$tool"; done
  ln -s "/usr/bin/lld-$llvm" "$links/rust-lld"
  PATH="$links:$PATH" build_wasm_library
  use_compiler "$links"
}

# Debian ships the source of the wasm32 standard library, but no build of it.
build_wasm_library() {
  local library crate="$SCRATCH/empty"
  library=$(rustc --print target-libdir --target "$TARGET")
  [ "$(cat "$library/built-by" 2>/dev/null)" != "$(rustc -V)" ] || return 0
  say "building the wasm32 standard library into $library (about a minute)"
  mkdir "$crate"
  touch "$crate/lib.rs"
  printf '[package]\nname = "empty"\nedition = "2024"\n[lib]\npath = "lib.rs"\n[workspace]\n' >"$crate/Cargo.toml"
  (cd "$crate" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build --quiet --release --target "$TARGET" --target-dir target -Zbuild-std=std,panic_abort,proc_macro,test)
  as_root mkdir -p "$library"
  as_root find "$library" -name '*.r*' -delete
  as_root find "$crate/target/$TARGET/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) \
    ! -name 'libempty-*' -exec cp {} "$library" \;
  rustc -V | as_root tee "$library/built-by" >/dev/null
}
