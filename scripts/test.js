// `npm test [-- --quick]` runs every stage below, and `npm run test:STAGE` runs one.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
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

/**
 * Builds the package in another process. If that fails, the stage that needs it fails too.
 * @param {{ quick?: boolean }} build
 */
function buildAside({ quick }) {
  const words = ["scripts/build.js", ...(quick ? ["--quick"] : [])];
  return once(spawn(process.execPath, words, { cwd: root, stdio: "inherit" }), "exit");
}

/** @type {Record<string, (build: { quick?: boolean }) => unknown>} */
const STAGES = {
  rust() {
    run("cargo", ["test", ...FEATURES]);
  },
  node(build) {
    buildPackage(build);
    nodeTests("tests/node");
  },
  async browser(build) {
    buildPackage(build);
    await buildSite();
    const browsers = { CHROMIUM: await installChromium(), FIREFOX: installFirefox() };
    // A browser test spends much of its time waiting for frames and timers.
    nodeTests("tests/browser", browsers, 3);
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
    // Building the module keeps one core busy for minutes, which leaves the others to Rust's tests.
    const module = stages.length > 1 ? buildAside(values) : undefined;
    for (const { name, stage } of stages) {
      try {
        if (name !== "rust") await module;
        say(`running the ${name} tests`);
        await stage(values);
      } finally {
        await module;
      }
    }
  },
);
