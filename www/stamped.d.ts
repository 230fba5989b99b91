// What scripts/write-workers puts above worker-loader.js and service-worker.js.

/** The wasm module's hashed name, without an ending. */
declare const MODULE: string;
/** A hash of the whole release. */
declare const RELEASE: string;
/** The SHA-256 of each of its files, by address. */
declare const FILES: Record<string, string>;
