// What `cargo publish` would upload.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { QUICK_INSTALL, ROOT } from "../support/site.js";

const LIBRARIES = ["coastlines", "geometry", "geo", "forecast", "planning", "core", "links", "readers"].map((name) => `lull-${name}`);
const CRATES = [...LIBRARIES, "lull"];
const TARGET = QUICK_INSTALL.CARGO_TARGET_DIR;

const cargo = (cwd, ...words) => execFileSync("cargo", [...words, "--quiet"], { cwd, env: { ...process.env, ...QUICK_INSTALL } });
const text = (...path) => readFileSync(join(...path), "utf8");

test("the crates are complete, and lull, installed from them elsewhere, plans a route", () => {
  test.setTimeout(15 * 60_000);
  const version = text(ROOT, "Cargo.toml").match(/^version = "(.*)"/m)[1];
  const elsewhere = mkdtempSync(join(tmpdir(), "lull-"));
  try {
    cargo(ROOT, "package", "--allow-dirty", "--no-verify", "--exclude-lockfile", ...CRATES.map((name) => `--package=${name}`));
    for (const name of CRATES) {
      const crate = `${name}-${version}`;
      execFileSync("tar", ["-xz"], { cwd: elsewhere, input: readFileSync(join(TARGET, "package", `${crate}.crate`)) });
      expect(text(elsewhere, crate, "LICENSE")).toBe(text(ROOT, "LICENSE"));
      expect(text(elsewhere, crate, "README.md")).toContain(`# ${name}\n`);
    }
    // The workspace's versions, so that the test does not change when a library does.
    copyFileSync(join(ROOT, "Cargo.lock"), join(elsewhere, `lull-${version}`, "Cargo.lock"));
    const patches = LIBRARIES.map((name) => `--config=patch.crates-io.${name}.path='${join(elsewhere, `${name}-${version}`)}'`);
    cargo(elsewhere, "install", "--locked", "--root", elsewhere, "--path", `lull-${version}`, ...patches);

    const [{ scenario, costs }] = JSON.parse(text(ROOT, "tests/reference/uniform.json"));
    writeFileSync(join(elsewhere, "trip.json"), JSON.stringify(scenario));
    const plan = execFileSync(join(elsewhere, "bin/lull"), ["plan", "trip.json", "--json"], { cwd: elsewhere });
    expect(JSON.parse(plan).cost / costs.optimal).toBeCloseTo(1, 5);
  } finally {
    rmSync(elsewhere, { recursive: true });
  }
});

/** The source files of a published crate, joined. */
function sourceOf(name) {
  const folder = join(ROOT, "crates", name === "lull" ? "cli" : name.replace("lull-", ""), "src");
  return readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".rs")).map((file) => text(folder, file)).join("\n");
}

// A hidden item may change in any release, which would break a crate that was published before it.
test("no published crate uses the hidden items of another", () => {
  // All that lull-links hides is one module, the page's state.
  expect(sourceOf("lull-links").match(/doc\(hidden\)\]\s+.*/g)).toEqual(["doc(hidden)]\npub mod state;"]);
  expect(sourceOf("lull")).not.toContain("lull_links::state");
  for (const name of LIBRARIES.filter((name) => !["lull-core", "lull-links"].includes(name))) expect(sourceOf(name), name).not.toContain("doc(hidden)");
  const core = sourceOf("lull-core");
  const hidden = [...core.matchAll(/doc\(hidden\)\]\s+pub (?:fn |use \w+::)(\w+)/g)].map((match) => match[1]);
  expect(hidden).toHaveLength(core.split("doc(hidden)").length - 1);
  for (const user of ["lull", "lull-links", "lull-readers"]) {
    const words = new Set(sourceOf(user).match(/\w+/g));
    expect(hidden.filter((item) => words.has(item)), user).toEqual([]);
  }
});

test("the planners depend on nothing that reads files or dates", () => {
  const tree = execFileSync("cargo", ["tree", "--package=lull-planning", "--prefix=none"], { cwd: ROOT, encoding: "utf8" });
  const names = tree.split("\n").map((line) => line.split(" ")[0]);
  expect(names).toContain("lull-geometry");
  expect(names.filter((name) => ["csv", "jiff", "serde_json", "lull-geo", "lull-forecast"].includes(name))).toEqual([]);
});
