// What crates/hooks puts above worker-loader.js, service-worker.js and one-file.js.

/** The hashed names of the page's wasm module and of the one for jobs, without an ending. */
declare const MODULE: string;
declare const JOBS: string;
/** A hash of the whole release. */
declare const RELEASE: string;
/** The SHA-256 of each of its files, by address. */
declare const FILES: Record<string, string>;
/** In lull.html alone: each file as a data: address, by name. */
declare const CARRIED: Record<string, string>;
