// Run from the top folder, so that www/ is linted too.
import js from "@eslint/js";
import globals from "globals";

const stamped = { MODULE: "readonly", OTHERS: "readonly", CARRIED: "readonly", RELEASE: "readonly", FILES: "readonly", ON_USE: "readonly" };

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-restricted-properties": ["error", { property: "innerHTML" }] } },
  { files: ["www/*.js"], languageOptions: { sourceType: "script", globals: { ...globals.browser, ...stamped } } },
  // Tests run in Node.js, and hand functions to the browser.
  { files: ["tests/**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
