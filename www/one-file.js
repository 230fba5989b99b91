// Starts the page from the files that lull.html carries. The build puts MODULE and CARRIED above this line.

/** @param {string} source */
const scriptOf = (source) => URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

async function startFromOneFile() {
  if (document.body.hasAttribute("data-unsupported")) return;
  // The page around a frame may forbid workers, so one is tried first. If it fails, boot.js offers to open Lull in a
  // tab of its own.
  const trial = new Worker(scriptOf("postMessage(0); close();"));
  await new Promise((onmessage, onerror) => Object.assign(trial, { onmessage, onerror }));

  const loader = await (await fetch(CARRIED["worker-loader.js"])).text();
  document.body.dataset.worker = scriptOf(`const CARRIED = ${JSON.stringify(CARRIED)};\n${loader}`);
  document.body.dataset.lessons = CARRIED["lessons.json"];
  document.body.dataset.paper = CARRIED["paper.html"];
  if ("coastlines.bin" in CARRIED) document.body.dataset.coastlines = CARRIED["coastlines.bin"];
  const glue = await import(CARRIED[`${MODULE}.js`]);
  await glue.default({ module_or_path: CARRIED[`${MODULE}_bg.wasm`] });
}

startFromOneFile();
