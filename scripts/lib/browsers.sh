# shellcheck shell=bash
# The browser tests' packages, and their browsers: those that are installed; else Debian's; else Playwright's.

need_browsers() {
  need_command npm node nodejs npm
  is_at_least node 18 || fail "the browser tests need Node.js 18 or later, and this is $(version_of node)"
  if ! cmp -s tests/package-lock.json tests/node_modules/.installed; then
    say "installing the browser tests' packages into tests/node_modules"
    npm ci --silent --prefix tests
    cp tests/package-lock.json tests/node_modules/.installed
  fi
  need_browser chromium chromium fonts-dejavu-core fonts-liberation
  need_browser firefox firefox-esr
}

# need_browser KIND DEBIAN-PACKAGE...
need_browser() {
  if node tests/support/has-browser.js "$1"; then
    return
  elif apt_offers "$2"; then
    apt_install "${@:2}"
  else
    say "installing Playwright's $1"
    tests/node_modules/.bin/playwright install --with-deps "$1"
  fi
}
