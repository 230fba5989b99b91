// Starts a worker from the page's own wasm module. The build puts MODULE, its hashed name, above this line.
import(`./${MODULE}.js`)
  .then((glue) => glue.default({ module_or_path: `./${MODULE}_bg.wasm` }))
  .catch((/** @type {unknown} */ error) => {
    // Thrown from a task, it reaches the page as the worker's error event.
    setTimeout(() => {
      throw error;
    });
  });
