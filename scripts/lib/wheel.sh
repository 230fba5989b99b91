# shellcheck shell=bash

# Leaves the Python package's wheel in target/wheels, and installs it in Lull's own environment.
install_wheel() {
  rm -rf target/wheels
  "$LULL_PYTHON" -m maturin build --quiet --locked --manifest-path crates/python/Cargo.toml --out target/wheels
  "$LULL_PYTHON" -m pip install --quiet --disable-pip-version-check --force-reinstall --no-deps target/wheels/*.whl
}
