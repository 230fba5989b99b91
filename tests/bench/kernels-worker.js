// scripts/bench copies this beside the benchmark's wasm module, which posts its figures when it is done.
import start from "./lull-bench.js";

start().catch((error) => postMessage(JSON.stringify({ error: String(error) })));
