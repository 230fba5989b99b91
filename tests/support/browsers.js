// The browsers are the system's own: those on PATH, or LULL_CHROMIUM and LULL_FIREFOX.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function find(name, setting) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  const found = process.env[setting] ?? onPath.find(existsSync);
  if (!found) throw new Error(`${name} is not on PATH: run scripts/setup browsers, or set ${setting}`);
  return found;
}

export function chromiumOptions() {
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"];
  return { executablePath: find("chromium", "LULL_CHROMIUM"), args };
}

export function firefoxPath() {
  return find("firefox-esr", "LULL_FIREFOX");
}
