// For scripts/setup: exits with 0 if the tests can find this kind of browser.
import { findBrowser } from "./browsers.js";

process.exit(findBrowser(process.argv[2]) ? 0 : 1);
