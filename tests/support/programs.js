// A PATH that has chosen programs on it, and no others.
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

export const IS_WINDOWS = process.platform === "win32";

function locate(name) {
  return process.env.PATH.split(delimiter).map((folder) => join(folder, IS_WINDOWS ? `${name}.exe` : name)).find(existsSync);
}

/** Links into `folder` those of the programs that this machine has. Windows has no bash to hide, and its links need rights. */
export function pathWith(names, folder) {
  const found = names.map((name) => [name, locate(name)]).filter(([, path]) => path);
  if (IS_WINDOWS) return found.map(([, path]) => dirname(path)).join(delimiter);
  mkdirSync(folder, { recursive: true });
  for (const [name, path] of found) symlinkSync(path, join(folder, name));
  return folder;
}
