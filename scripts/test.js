// `npm test [-- --quick]` runs every stage below, and `npm run test:STAGE` runs one.

import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { constants, setPriority } from "node:os";
import { join } from "node:path";
import { installChromium, installFirefox } from "./lib/install.js";
import { FEATURES } from "./lib/native.js";
import { buildPackage } from "./lib/package.js";
import { Failure, main, root, run, say } from "./lib/shell.js";
import { buildSite } from "./lib/site.js";

/**
 * @param {string} folder
 * @param {Record<string, string>} [env]
 * @param {number} [atOnce] how many files run at a time
 */
function nodeTests(folder, env = {}, atOnce = 2) {
  const names = readdirSync(join(root, folder)).filter((name) => name.endsWith(".test.js"));
  if (names.length === 0) throw new Failure(`there is no test in ${folder}`);
  const flags = ["--test", `--test-concurrency=${atOnce}`, "--test-reporter=spec"];
  run(process.execPath, [...flags, ...names.map((name) => join(folder, name))], { env });
}

/** Compiles the Rust tests with what the processor has to spare. If that fails, their stage says why. */
function compileAside() {
  const cargo = spawn("cargo", ["test", "--no-run", ...FEATURES], { cwd: root, stdio: "ignore" });
  cargo.on("error", () => {});
  if (cargo.pid !== undefined) setPriority(cargo.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  return cargo;
}

/** @type {Record<string, (build: { quick?: boolean }) => unknown>} */
const STAGES = {
  async browser(build) {
    buildPackage(build);
    await buildSite();
    const browsers = { CHROMIUM: await installChromium(), FIREFOX: installFirefox() };
    // A browser test spends much of its time waiting for frames and timers.
    nodeTests("tests/browser", browsers, 3);
  },
  rust() {
    run("cargo", ["test", ...FEATURES]);
  },
  node(build) {
    buildPackage(build);
    nodeTests("tests/node");
  },
  bench({ quick }) {
    run(process.execPath, ["benches/run.js", "--small", ...(quick ? ["--quick"] : [])]);
  },
};

await main(
  { options: { quick: { type: "boolean" } }, allowPositionals: true },
  async ({ values, positionals }) => {
    const stages = (positionals.length > 0 ? positionals : Object.keys(STAGES)).map((name) => {
      const stage = STAGES[name];
      if (stage) return { name, stage };
      throw new Failure(`the stages are ${Object.keys(STAGES).join(", ")}: not ${name}`);
    });
    // Building the module takes one core, and the browser tests often wait.
    const compiling = positionals.length === 0 ? compileAside() : undefined;
    try {
      for (const { name, stage } of stages) {
        say(`running the ${name} tests`);
        await stage(values);
      }
    } finally {
      compiling?.kill();
    }
  },
);
