// What scripts/write-workers puts above worker-loader.js and service-worker.js.

/** The hashed names of the page's wasm module and of the one for jobs, without an ending. */
declare const MODULE: string;
declare const JOBS: string;
/** A hash of the whole release. */
declare const RELEASE: string;
/** The SHA-256 of each of its files, by address. */
declare const FILES: Record<string, string>;
