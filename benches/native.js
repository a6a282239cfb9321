// Builds and runs `native.rs`.

import { buildNative } from "../scripts/lib/native.js";
import { output } from "../scripts/lib/shell.js";

/**
 * Each work that was asked for has its median.
 * @template {string} Work
 * @typedef {Record<Work, number> & { verdicts: string[], methods: (string | null)[], configurations: number, work: number, bytes: number }} Figures
 */

/**
 * @param {"dev" | "release"} profile
 * @param {number} duration How long to repeat each work, in milliseconds.
 * @param {string} [checkout]
 */
export function nativeEngine(profile, duration, checkout) {
  const program = buildNative(profile, checkout).bench;
  /**
   * @template {"analyse" | "check" | "decide" | "search" | "visit" | "deadlock" | "passes" | "byClass" | "literal" | "remembered" | "pruned"} Work
   * @param {string} source
   * @param {Work[]} works
   * @returns {Figures<Work>}
   */
  return (source, ...works) => {
    /** @type {import("../scripts/lib/shell.js").RunOptions} */
    const options = { input: source, stdio: ["pipe", "pipe", "inherit"] };
    return JSON.parse(output(program, [String(duration), ...works], options));
  };
}
