// The models of the gallery.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/lib/shell.js";

/**
 * @param {string} folder
 * @param {string} [checkout]
 */
export function models(folder, checkout = root) {
  return readdirSync(join(checkout, "models", folder)).map((name) => ({
    name: `${folder}/${name}`,
    // Elsewhere, some claims are left to the other methods.
    proved: { paper: true, classic: true, faulty: false }[folder],
    source: readFileSync(join(checkout, "models", folder, name), "utf8"),
  }));
}

export function gallery(checkout = root) {
  return readdirSync(join(checkout, "models")).flatMap((folder) => models(folder, checkout));
}
