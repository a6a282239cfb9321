// Times the verifier of SPIN.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installDebianPackages, isDebian } from "../scripts/lib/install.js";
import { Failure, output, say, which } from "../scripts/lib/shell.js";

/** The flags that make it check assertions alone, stop at an invalid end state, or go on past those. */
const GOALS = { assertions: ["-E"], firstDeadlock: [], allDeadlocks: ["-c0"] };

/** Installs it if that is possible, and otherwise says that it is left out. */
export function hasSpin() {
  const missing = ["spin", "gcc"].filter((program) => !which(program));
  if (missing.length === 0) return true;
  if (!isDebian() || process.getuid?.() !== 0) {
    say(`SPIN is left out: install ${missing.join(" and ")} to compare with it`);
    return false;
  }
  installDebianPackages(missing, "comparing with SPIN");
  return true;
}

/**
 * The least of some runs of the verifier alone, with its stack and its hash table sized to the states.
 * @param {string} promela
 * @param {number} most An estimate of the states.
 * @param {number} rounds
 * @param {keyof typeof GOALS} goal
 */
export function spin(promela, most, rounds, goal) {
  const cwd = mkdtempSync(join(tmpdir(), "pitally-spin-"));
  try {
    writeFileSync(join(cwd, "system.pml"), promela);
    output("spin", ["-a", "system.pml"], { cwd });
    output("gcc", ["-O2", "-w", "-DSAFETY", "-DNOFAIR", "-DNOBOUNDCHECK", "-o", "pan", "pan.c"], {
      cwd,
    });
    const flags = [
      ...GOALS[goal],
      "-n",
      `-m${2 * most + 100}`,
      `-w${Math.ceil(Math.log2(2 * most))}`,
    ];
    const runs = Array.from({ length: rounds }, () => {
      const start = performance.now();
      const log = output(join(cwd, "pan"), flags, { cwd });
      const ms = performance.now() - start;
      const states = log.match(/(\S+) states, stored/)?.[1];
      const errors = Number(log.match(/errors: (\d+)/)?.[1]);
      const stopsEarly = goal === "firstDeadlock" && errors > 0;
      if (!states || /too small/i.test(log) || (/not completed/i.test(log) && !stopsEarly)) {
        throw new Failure(`SPIN did not finish:\n${log}`);
      }
      return { ms, states: Number(states), verdict: errors === 0 ? "proved" : "violated" };
    });
    return runs.reduce((best, run) => (run.ms < best.ms ? run : best));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
