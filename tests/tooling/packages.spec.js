// What `cargo publish` would upload.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { ROOT } from "../support/site.js";

const LIBRARIES = ["lull-coastlines", "lull-core", "lull-readers"];
const CRATES = [...LIBRARIES, "lull"];
const TARGET = join(ROOT, "target/packaged");

const cargo = (cwd, ...words) => execFileSync("cargo", [...words, "--quiet", "--target-dir", TARGET], { cwd });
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
    cargo(elsewhere, "install", "--debug", "--locked", "--root", elsewhere, "--path", `lull-${version}`, ...patches);

    const [{ scenario, costs }] = JSON.parse(text(ROOT, "tests/reference/uniform.json"));
    writeFileSync(join(elsewhere, "trip.json"), JSON.stringify(scenario));
    const plan = execFileSync(join(elsewhere, "bin/lull"), ["plan", "trip.json", "--json"], { cwd: elsewhere });
    expect(JSON.parse(plan).cost / costs.optimal).toBeCloseTo(1, 5);
  } finally {
    rmSync(elsewhere, { recursive: true });
  }
});
