// Runs the commands that the docs give, as they stand there.
import { spawnSync } from "node:child_process";
import { accessSync, constants, copyFileSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "@playwright/test";
import { LULL, QUICK_INSTALL, ROOT } from "../support/site.js";

const PAGES = ["README.md", "crates/cli/README.md", ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`)];

/** The indented lines of all pages that call a program. */
function commandsOf(program) {
  const lines = PAGES.flatMap((page) => readFileSync(join(ROOT, page), "utf8").replaceAll("\\\n", "").split("\n"));
  const commands = [...new Set(lines.filter((line) => line.startsWith(`    ${program}`)).map((line) => line.trim()))];
  expect(commands.length, program).toBeGreaterThan(0);
  return commands;
}

function run(command, cwd, env) {
  const { status, stdout, stderr } = spawnSync("bash", ["-c", command], { cwd, env: { ...process.env, ...env }, encoding: "utf8" });
  expect(status, `${command}\n${stderr}`).toBe(0);
  return stdout;
}

/** A made-up forecast on 9 × 9 points, with a frame every hour. */
function forecast({ header, from, hours, box: [west, south, east, north], members }) {
  const rows = hours.flatMap((hour) =>
    (members ?? [0]).flatMap((member) =>
      Array.from({ length: 81 }, (_, point) => {
        const [across, up] = [(point % 9) / 8, Math.floor(point / 9) / 8];
        const time = new Date(Date.parse(from) + hour * 3_600_000).toISOString();
        const cells = [time, west + across * (east - west), south + up * (north - south), 1 + 0.4 * Math.sin(hour + 5 * across + member)];
        return (members ? [...cells, member] : cells).join();
      }),
    ),
  );
  return [header, ...rows].join("\n");
}

/** The files that the docs name. Lull knows a format by its contents, so a table of text stands in for each forecast. */
function examples() {
  const hours = (count) => [...Array(count).keys()];
  const sea = { header: "time,lon,lat,gust (m/s)", from: "2024-05-17T00:00Z", box: [-3, 50, 6, 58] };
  return {
    "scenario.json": readFileSync(join(ROOT, "docs/scenario-format.md"), "utf8").match(/```json\n(.*?)```/s)[1],
    "roads.json": readFileSync(join(ROOT, "docs/roads.md"), "utf8").match(/```json\n(.*?)```/s)[1],
    "plume.npy": readFileSync(join(ROOT, "tests/fixtures/plume.npy")),
    ...Object.fromEntries(["alice.csv", "bob.csv"].map((name) => [name, "i,j\n2,20\n3,20\n"])),
    "rain.csv": forecast({ ...sea, header: "time,x (km),y (km),rain", hours: hours(7), box: [-110, -90, 110, 90] }),
    "sample-squall.csv": forecast({ ...sea, header: "time,lon,lat,rain (mm/h)", hours: hours(7), box: [-6.5, 44.5, -3.5, 46.5] }),
    "gfs-000.grib2": forecast({ ...sea, hours: hours(30) }),
    "gfs-030.grib2": forecast({ ...sea, hours: hours(30).map((hour) => hour + 30) }),
    "waves.nc": forecast({ ...sea, header: "time,lon,lat,VHM0", hours: hours(24), box: [13, 54.1, 14, 54.9] }),
    "currents.nc": forecast({ ...sea, header: "time,lon,lat,uo (cm/s)", hours: hours(24), box: [13, 54.1, 14, 54.9] })
      .split("\n")
      .map((row, index) => (index ? `${row},-5,0.5` : `${row},vo (cm/s),depth`))
      .join("\n"),
    "gusts.grib": forecast({ header: "time,lon,lat,gust,member", from: "2013-10-27T12:00Z", hours: hours(36), box: [-10, 48, 10, 57], members: [0, 1] }),
  };
}

test("each use of lull works", () => {
  test.setTimeout(10 * 60_000);
  const folder = test.info().outputPath("examples");
  mkdirSync(join(folder, "handed-in"), { recursive: true });
  for (const [name, text] of Object.entries(examples())) writeFileSync(join(folder, name), text);
  for (const command of commandsOf("lull ")) {
    const printed = run(command, folder, { PATH: dirname(LULL) + delimiter + process.env.PATH });
    const redirected = command.match(/> (\S+)$/);
    expect(redirected ? readFileSync(join(folder, redirected[1]), "utf8") : printed, command).not.toBe("");
  }
});

test("each way to install it gives a lull that runs", () => {
  test.setTimeout(15 * 60_000);
  // As the docs say, Debian's cargo cannot clone.
  const isDebians = run("rustc --print sysroot", ROOT).trim() === "/usr";
  for (const command of commandsOf("cargo install").filter((command) => !(isDebians && command.includes("--git")))) {
    const home = test.info().outputPath(command.includes("--git") ? "from-git" : "from-path");
    run(command, ROOT, { ...QUICK_INSTALL, CARGO_INSTALL_ROOT: home });
    expect(run("bin/lull --version", home)).toMatch(/^lull \d/);
  }
});

test("each example in Rust runs, in a project that depends on the crates as the guide says", () => {
  test.setTimeout(15 * 60_000);
  const guide = readFileSync(join(ROOT, "docs/rust.md"), "utf8");
  const dependencies = guide.match(/```toml\n(.*?)```/s)[1].replaceAll("../lull/", ROOT.replaceAll("\\", "/"));
  const programs = [...guide.matchAll(/```rust\n(.*?)```/gs)].map(([, program]) => program);
  expect(programs.length).toBeGreaterThan(0);
  const folder = test.info().outputPath("project");
  mkdirSync(join(folder, "src"), { recursive: true });
  writeFileSync(join(folder, "Cargo.toml"), `[workspace]\n[package]\nname = "example"\nedition = "2024"\n${dependencies}`);
  copyFileSync(join(ROOT, "Cargo.lock"), join(folder, "Cargo.lock"));
  for (const program of programs) {
    writeFileSync(join(folder, "src/main.rs"), program);
    run("cargo run --release", folder, QUICK_INSTALL);
  }
});

// They would run these very tests, or never end. serve.spec.js and setup.spec.js try what they do.
test("each script that is named can be run", () => {
  for (const command of commandsOf("scripts/")) expect(() => accessSync(join(ROOT, command.split(" ")[0]), constants.X_OK)).not.toThrow();
});
