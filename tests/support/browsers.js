// A browser is the one that LULL_CHROMIUM or LULL_FIREFOX names; else one that is installed; else Playwright's.
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import * as playwright from "@playwright/test";
import puppeteer from "puppeteer-core";

const KINDS = {
  chromium: {
    commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"],
    macos: ["Chromium", "Google Chrome", "Microsoft Edge"].map((name) => `${name}.app/Contents/MacOS/${name}`),
    windows: ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"],
  },
  firefox: {
    commands: ["firefox-esr", "firefox"],
    macos: ["Firefox.app/Contents/MacOS/firefox"],
    windows: ["Mozilla Firefox/firefox.exe"],
  },
};

/** Ubuntu's browsers are snaps, or scripts that ask for one. A snap cannot reach the tests' temporary files. */
function isSnap(path) {
  return realpathSync(path).endsWith("/snap") || (statSync(path).size < 20_000 && readFileSync(path, "utf8").includes("/snap/bin/"));
}

export function findBrowser(kind, env = process.env) {
  const { commands, macos, windows } = KINDS[kind];
  const within = (folders, names) => folders.filter(Boolean).flatMap((folder) => names.map((name) => join(folder, name)));
  const places = [
    ...within(env.PATH.split(delimiter), commands),
    ...within([env.HOME && join(env.HOME, "Applications"), "/Applications"], macos),
    ...within([env.ProgramFiles, env["ProgramFiles(x86)"], env.LOCALAPPDATA], windows),
    playwright[kind].executablePath(),
  ];
  return env[`LULL_${kind.toUpperCase()}`] || places.find((path) => existsSync(path) && !isSnap(path));
}

function need(kind) {
  const found = findBrowser(kind);
  if (!found) throw new Error(`found no ${kind}: run scripts/setup browsers, or set LULL_${kind.toUpperCase()}`);
  return found;
}

export function chromiumOptions() {
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"];
  return { executablePath: need("chromium"), args };
}

/** Playwright drives only its own build of Firefox, so Puppeteer drives any other. */
export function launchFirefox() {
  const executablePath = need("firefox");
  if (executablePath === playwright.firefox.executablePath()) return playwright.firefox.launch();
  return puppeteer.launch({ browser: "firefox", executablePath, defaultViewport: { width: 1366, height: 768 } });
}
