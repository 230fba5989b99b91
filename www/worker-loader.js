// Starts a worker from the page's own wasm module, or from the other that its name asks for. The build puts their hashed names above this line.
const chosen = OTHERS[self.name] ?? MODULE;
/** @param {string} file */
const addressOf = (file) => (typeof CARRIED === "undefined" ? `./${file}` : CARRIED[file]);

import(addressOf(`${chosen}.js`))
  .then(async (glue) => {
    await glue.default({ module_or_path: addressOf(`${chosen}_bg.wasm`) });
    if (chosen !== MODULE) glue.serve(`${MODULE}.js`);
  })
  .catch((/** @type {unknown} */ error) => {
    // Thrown from a task, it reaches the page as the worker's error event.
    setTimeout(() => {
      throw error;
    });
  });
