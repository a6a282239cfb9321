// Builds for this machine. The tests and the benchmark all ask for the same features, so that the
// library is compiled once for them.

import { output, root } from "./shell.js";

export const FEATURES = ["--locked", "--features=bench"];

/**
 * Builds the library, the command and the benchmark, and returns the paths of the last two.
 * @param {"dev" | "release"} profile
 * @param {string} [cwd] A checkout.
 * @returns {{ command: string, bench: string }}
 */
export function buildNative(profile, cwd = root) {
  const what = ["--lib", "--bins", "--bench=native", `--profile=${profile}`, ...FEATURES];
  const lines = output("cargo", ["build", ...what, "--message-format=json-render-diagnostics"], {
    cwd,
  });
  const programs = lines
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter((message) => message.executable);
  /** @param {string} name */
  const path = (name) => programs.find(({ target }) => target.name === name).executable;
  return { command: path("pitally"), bench: path("native") };
}
