# shellcheck shell=bash
# A Rust that can build for wasm32: the user's own if it will do, and otherwise Debian's.

readonly TARGET=wasm32-unknown-unknown
OLDEST_RUST=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

need_compiler() {
  if [ "${LULL_TOOLCHAIN:-}" != debian ] && PATH=${PATH//"$LULL_CACHE/compiler:"/} ready_own_compiler; then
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
  for tool in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do ln -s "/usr/bin/$tool" "$links/$tool"; done
  ln -s "/usr/bin/lld-$llvm" "$links/rust-lld"
  PATH="$links:$PATH" build_wasm_library
  mkdir -p "$LULL_CACHE/compiler"
  mv -f "$links"/* "$LULL_CACHE/compiler"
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
