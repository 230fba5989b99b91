import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./support/browsers.js";

export default defineConfig({
  testMatch: "{browser,tooling}/*.spec.js",
  outputDir: "../target/browser-tests",
  // The page has workers of its own, so more browsers at once would only starve each other.
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { viewport: { width: 1366, height: 768 }, launchOptions: chromiumOptions(), serviceWorkers: "block" },
});
