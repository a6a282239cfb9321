// `npm run bench [-- SECTION…]` prints the tables of `docs/figures.md`, as Markdown.
// With `--small` it runs each measure once, at a tiny size, to show that it still works.

import { cpus, totalmem } from "node:os";
import { installChromium } from "../scripts/lib/install.js";
import { buildPackage } from "../scripts/lib/package.js";
import { Failure, main, output, root } from "../scripts/lib/shell.js";
import { buildSite } from "../scripts/lib/site.js";
import { FAMILIES } from "./families.js";
import { byTurns, COLUMNS, lowest, means, measure } from "./measure.js";
import { gallery, models } from "./models.js";
import { nativeEngine } from "./native.js";
import { netsSection } from "./nets.js";
import { measurePage } from "./page.js";
import { spinSection, unpackedSection } from "./search.js";
import { shapesSection } from "./shapes.js";
import { digits, heading, row, times } from "./table.js";
import { targetsSection } from "./targets.js";
import { wasmEngine } from "./wasm.js";

/** The address bar of each new profile would take half a second of the processor. */
const QUIET = ["--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup"];

/** @type {Record<string, (bench: import("./measure.js").Bench) => unknown>} */
const SECTIONS = {
  async gallery(bench) {
    const subjects = gallery().slice(bench.small ? -1 : 0);
    const measured = await measure(bench, subjects);
    heading("Model", ...COLUMNS, "Keystroke ms", "First ms");
    for (const { name, cells, onPage } of measured) row(name, ...cells, ...onPage);
    row("geometric mean", "", "", "", "", ...means(measured.map(({ ratios }) => ratios)), "", "");
  },

  async families(bench) {
    const sizes = bench.small ? 1 : 2;
    const subjects = FAMILIES.flatMap((family) =>
      (bench.small ? [3] : family.sizes).map((size) => ({
        name: `${family.name}, ${size}`,
        source: family.model(size),
        proved: true,
      })),
    );
    const measured = await measure(bench, subjects);
    heading("Family", ...COLUMNS);
    for (const { growth } of FAMILIES) {
      const own = measured.splice(0, sizes);
      for (const { name, cells } of own) row(name, ...cells);
      const grown = own.at(-1)?.costs.map((last, at) => times(last / Number(own[0]?.costs[at])));
      row(`growth (target ${growth}×)`, ...(grown ?? []), "", "");
    }
  },

  async cases({ native, rounds, small }) {
    const others = /** @type {const} */ (["literal", "remembered", "pruned"]);
    const examples = models("paper")
      .filter(({ name }) => name.endsWith(".pi"))
      .slice(small ? -1 : 0);
    const jobs = examples.map(
      ({ source }) =>
        () =>
          native(source, "byClass", ...others),
    );
    heading("Model", "By class ms", "Literal", "Remembered", "Pruned");
    const all = (await byTurns(rounds, jobs)).map((figures, at) => {
      const ours = lowest(figures, "byClass");
      const ratios = others.map((other) => lowest(figures, other) / ours);
      row(examples[at]?.name, digits(ours), ...ratios.map(times));
      return ratios;
    });
    row("geometric mean", "", ...means(all));
  },

  search: unpackedSection,

  spin: spinSection,

  nets: netsSection,

  shapes: shapesSection,

  async page({ browser, site, small }) {
    heading("On the page", "ms");
    for (const { label, ms } of await measurePage(browser, site, { small })) row(label, digits(ms));
  },

  targets: targetsSection,
};

await main(
  { options: { small: { type: "boolean" }, quick: { type: "boolean" } }, allowPositionals: true },
  async ({ values: { small = false, quick }, positionals }) => {
    const sections = (positionals.length > 0 ? positionals : Object.keys(SECTIONS)).map((name) => {
      const section = SECTIONS[name];
      if (section) return section;
      throw new Failure(`the sections are ${Object.keys(SECTIONS).join(", ")}: not ${name}`);
    });
    const [rounds, duration] = small ? [1, 0] : [5, 250];
    buildPackage({ quick });
    await buildSite();
    const native = nativeEngine(small ? "dev" : "release", duration);
    const { chromium } = await import("playwright-core");
    const browser = await chromium.launch({ executablePath: await installChromium(), args: QUIET });
    const server = await (await import("vite")).preview({ root, logLevel: "silent" });
    try {
      const site = String(server.resolvedUrls?.local[0]);
      const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
      console.log(`${machine}; ${output("rustc", ["--version"])}; Chromium ${browser.version()}`);
      const wasm = wasmEngine(browser, site, duration);
      for (const section of sections) await section({ small, rounds, native, wasm, browser, site });
    } finally {
      await browser.close();
      await server.close();
    }
  },
);
