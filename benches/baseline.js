// Builds the commit that the targets are measured against.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { npm, root, run, say } from "../scripts/lib/shell.js";

export const BASELINE = "6752648";

/** Gives the folder of a checkout with its site built. */
export function baselineCheckout() {
  const cwd = join(root, "target", `baseline-${BASELINE}`);
  if (!existsSync(cwd)) {
    say(`building commit ${BASELINE}, to compare with`);
    run("git", ["clone", "--quiet", "--no-checkout", root, cwd]);
    run("git", ["checkout", "--quiet", "--detach", BASELINE], { cwd });
    run("git", ["apply", join(root, "benches/baseline.patch")], { cwd });
  }
  npm(["run", "site"], { cwd, stdio: ["ignore", 2, 2] });
  return cwd;
}
