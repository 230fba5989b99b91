// scripts/setup on pretended machines, with a stand-in for the makers' server.
import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, readlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test as base } from "@playwright/test";
import { findBrowser } from "../support/browsers.js";
import { IS_WINDOWS, pathWith } from "../support/programs.js";
import { ROOT, host } from "../support/site.js";

const BASICS = "awk bash cat curl cut dirname find grep gzip id ln mkdir mktemp mv perl readlink rm sed sha256sum shasum sort tar touch uname";
const PINS = readFileSync(join(ROOT, "scripts/lib/pins.txt"), "utf8");
const pinned = (tool) => PINS.match(new RegExp(`^${tool} (\\S+)`, "m"))[1];
const TOOLS = ["trunk", "wasm-bindgen"];

function writeScript(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${text}\n`, { mode: 0o755 });
}

class Machine {
  constructor(folder, mirror) {
    Object.assign(this, { folder, mirror, cache: join(folder, "cache"), bin: pathWith(BASICS.split(" "), join(folder, "bin")) });
    for (const name of ["scripts", "Cargo.toml", "Cargo.lock"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    this.install("cc", "");
    this.install("cargo", `echo "$*" >>"${folder}/compiled"`);
    this.install("rustc", `case "$1" in --version) echo rustc 1.99.0 ;; *) echo "${folder}" ;; esac`);
    for (const tool of TOOLS) this.publish(tool, `echo ${tool} ${pinned(tool)}`);
  }

  install(name, script) {
    writeScript(join(this.bin, name), script);
  }

  /** Puts a tool's archive on the stand-in server, and pins it for every platform. */
  publish(tool, script) {
    const [archive, pins] = [join(this.mirror.folder, `${tool}.tar.gz`), join(this.folder, "scripts/lib/pins.txt")];
    writeScript(join(this.mirror.folder, `${tool}-release`, tool), script);
    execFileSync("tar", ["-czf", archive, "-C", this.mirror.folder, `${tool}-release`]);
    const hash = createHash("sha256").update(readFileSync(archive)).digest("hex");
    writeFileSync(pins, readFileSync(pins, "utf8").replace(new RegExp(`^(${tool} \\S+ \\S+) .*`, "gm"), `$1 ${hash} ${tool}.tar.gz`));
  }

  setUp(stage = "serve", more = {}) {
    const env = { ...more, PATH: this.bin, HOME: this.folder, LULL_CACHE: this.cache, LULL_MIRROR: this.mirror.url.slice(0, -1) };
    return new Promise((resolve) => {
      execFile(join(this.folder, "scripts/setup"), [stage], { env }, (error, _, said) => resolve({ isDone: !error, said }));
    });
  }

  compiled() {
    const log = join(this.folder, "compiled");
    return existsSync(log) ? readFileSync(log, "utf8").match(/[\w-]+(?=@)/g) : [];
  }

  downloaded() {
    return readdirSync(join(this.cache, "bin"));
  }
}

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from this pattern.
  machine: async ({}, use, info) => {
    const mirror = await host(info.outputPath("mirror"));
    await use(new Machine(info.outputPath("a machine"), mirror));
    mirror.stop();
  },
});
test.skip(IS_WINDOWS, "the pretended programs are shell scripts");

test("the makers' binaries are downloaded once, and nothing is compiled", async ({ machine }) => {
  for (let run = 0; run < 2; run++) expect(await machine.setUp()).toMatchObject({ isDone: true });
  expect([machine.downloaded(), machine.compiled(), machine.mirror.requests.length]).toEqual([TOOLS, [], 2]);
  expect(execFileSync(join(machine.cache, "bin/trunk"), { encoding: "utf8" })).toContain(pinned("trunk"));
});

test("an installed tool is used if its version will do", async ({ machine }) => {
  machine.install("trunk", "echo trunk 0.100.0");
  machine.install("wasm-bindgen", "echo wasm-bindgen 0.2.999");
  expect(await machine.setUp()).toMatchObject({ isDone: true });
  expect([machine.downloaded(), machine.compiled()]).toEqual([["wasm-bindgen"], []]);
});

for (const [fault, cause, warning] of [
  ["has another hash", (machine) => (machine.mirror.edits["trunk.tar.gz"] = () => "something else"), /pinned SHA-256/],
  ["is missing", (machine) => (machine.mirror.edits["trunk.tar.gz"] = null), /404/],
  ["does not run here", (machine) => machine.publish("trunk", "exit 1"), /does not run/],
]) {
  test(`a tool whose download ${fault} is compiled instead`, async ({ machine }) => {
    cause(machine);
    expect(await machine.setUp()).toEqual({ isDone: true, said: expect.stringMatching(warning) });
    expect([machine.downloaded(), machine.compiled()]).toEqual([["wasm-bindgen"], ["trunk"]]);
  });
}

test("on Ubuntu, a failure of rustup leaves nothing that blocks the next try", async ({ machine }) => {
  const library = join(machine.folder, "wasm32");
  machine.install("rustc", `case "$1" in --version) echo rustc 1.99.0 ;; *) echo "${library}" ;; esac`);
  machine.install("rustup", '[ "$1" = show ]');
  for (const name of ["apt-get", "apt-cache", "dpkg-query", "sudo"]) machine.install(name, "");
  expect(await machine.setUp()).toEqual({ isDone: false, said: expect.stringContaining("rustup") });
  expect(readdirSync(machine.cache, { recursive: true })).toEqual(["bin"]);

  machine.install("rustup", `[ "$1" = show ] || mkdir "${library}"`);
  expect(await machine.setUp()).toMatchObject({ isDone: true });
  expect([existsSync(library), machine.downloaded()]).toEqual([true, TOOLS]);
});

/** A micromamba that makes an environment of pretended programs, or gives up half way. */
function installMicromamba(machine, { fails }) {
  machine.install("micromamba", `echo "$*" >>"${machine.folder}/asked"
    while [ "$1" != --prefix ]; do shift; done
    mkdir -p "$2/bin"
    ${fails ? "exit 1" : `ln -s "${machine.bin}/rustc" "${machine.bin}/cargo" "${machine.mirror.folder}/trunk-release/trunk" "$2/bin"`}`);
}

test("with micromamba, Rust and Trunk come from conda-forge, once, unless the user asks for their own", async ({ machine }) => {
  installMicromamba(machine, { fails: false });
  for (let run = 0; run < 2; run++) expect(await machine.setUp()).toMatchObject({ isDone: true });
  expect(readFileSync(join(machine.folder, "asked"), "utf8")).toMatch(/^create .* conda-forge rust=\S+ rust-std-wasm32-unknown-unknown trunk\n$/);
  expect(readlinkSync(join(machine.cache, "compiler/rustc"))).toBe(join(machine.cache, "conda/bin/rustc"));
  expect([machine.downloaded(), machine.compiled()]).toEqual([["wasm-bindgen"], []]);

  expect(await machine.setUp("serve", { LULL_TOOLCHAIN: "own" })).toMatchObject({ isDone: true });
  expect([existsSync(join(machine.cache, "compiler")), machine.downloaded()]).toEqual([false, TOOLS]);
});

test("if micromamba fails, it leaves nothing, and the other ways are taken", async ({ machine }) => {
  installMicromamba(machine, { fails: true });
  expect(await machine.setUp()).toEqual({ isDone: true, said: expect.stringContaining("conda-forge did not supply") });
  expect([existsSync(join(machine.cache, "conda")), machine.downloaded()]).toEqual([false, TOOLS]);
});

test("on Windows, Python's packages are installed by the program in the environment's Scripts folder", ({ machine }) => {
  const program = join(machine.folder, "python.exe");
  writeScript(program, `echo "$*" >"${machine.folder}/asked"`);
  machine.install("python", `[ "$2" != venv ] || { mkdir -p "$3/Scripts" && ln -s "${program}" "$3/Scripts"; }`);
  const script = `uname() { [ "$1" = -s ] && echo MINGW64_NT-10.0 || echo x86_64; }
    source scripts/env.sh; source scripts/lib/system.sh; source scripts/lib/tools.sh; need_python Cargo.toml`;
  execFileSync(join(machine.bin, "bash"), ["-euc", script], { cwd: machine.folder, env: { PATH: machine.bin, LULL_CACHE: machine.cache }, stdio: "pipe" });
  expect(readFileSync(join(machine.folder, "asked"), "utf8")).toMatch(/^-m pip install .* Cargo.toml/);
});

test("the pins are for the versions that the page is built with", () => {
  expect(readFileSync(join(ROOT, "Cargo.lock"), "utf8")).toContain(`name = "wasm-bindgen"\nversion = "${pinned("wasm-bindgen")}"`);
  expect(readFileSync(join(ROOT, "Trunk.toml"), "utf8")).toContain(`wasm_opt = "version_${pinned("wasm-opt")}"`);
});

test("a browser is found on PATH or among a user's applications, but a snap is passed over", () => {
  const folder = test.info().outputPath();
  const [snap, chrome, firefox] = ["chromium-browser", "google-chrome", "Applications/Firefox.app/Contents/MacOS/firefox"].map((name) => join(folder, name));
  writeScript(snap, "exec /snap/bin/chromium");
  for (const path of [chrome, firefox]) writeScript(path, "");
  expect(findBrowser("chromium", { PATH: folder })).toBe(chrome);
  expect(findBrowser("firefox", { PATH: folder, HOME: folder })).toBe(firefox);
  expect(findBrowser("chromium", { PATH: folder, LULL_CHROMIUM: "mine" })).toBe("mine");
});
