// What crates/page/hooks puts above worker-loader.js, service-worker.js and one-file.js.

/** The hashed names of the page's wasm module and of the others, by their workers' names, without an ending. */
declare const MODULE: string;
declare const OTHERS: Record<string, string>;
/** A hash of the whole release. */
declare const RELEASE: string;
/** The SHA-256 of each of its files, by address. */
declare const FILES: Record<string, string>;
/** In lull.html alone: each file as a data: address, by name. */
declare const CARRIED: Record<string, string>;
/** The same for the files that are kept only once they have been used. */
declare const ON_USE: Record<string, string>;
