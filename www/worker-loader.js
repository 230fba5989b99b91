// Starts a worker from the page's own wasm module, or from the module that the worker's name asks for. The build puts
// the modules' hashed names above this line.
const chosen = OTHERS[self.name] ?? MODULE;
/** @param {string} file */
const addressOf = (file) => (typeof CARRIED === "undefined" ? `./${file}` : CARRIED[file]);

import(addressOf(`${chosen}.js`))
  .then(async (glue) => {
    await glue.default({ module_or_path: addressOf(`${chosen}_bg.wasm`) });
    if (chosen !== MODULE) glue.serve(`${MODULE}.js`);
  })
  .catch((/** @type {unknown} */ error) => {
    // An error in a promise would not reach the page. Thrown from a timer, it arrives there as the worker's error
    // event.
    setTimeout(() => {
      throw error;
    });
  });
