// Measures this checkout and an earlier commit by turns, on what users feel.

import { root } from "../scripts/lib/shell.js";
import { BASELINE, baselineCheckout } from "./baseline.js";
import { FAMILIES } from "./families.js";
import { byTurns, geometricMean, lowest } from "./measure.js";
import { gallery } from "./models.js";
import { nativeEngine } from "./native.js";
import { nets } from "./nets.js";
import { measureNextIterate } from "./page.js";
import { measureKeystrokes } from "./page-typing.js";
import { measureFirstVisit } from "./page-visit.js";
import { measureUnpacked } from "./search.js";
import { digits, heading, row, times } from "./table.js";
import { wasmEngine } from "./wasm.js";

const FRAME_MS = 1000 / 60;
/** Each model of the gallery is repeated for this long in each round. */
const REPEAT_MS = 40;

/**
 * @typedef {import("./measure.js").Bench} Bench
 * @typedef {Pick<Bench, "native" | "wasm" | "site">} Build
 * @typedef {Bench & { builds: Build[], models: ReturnType<typeof gallery> }} Comparison
 */

/**
 * @param {string} what
 * @param {number[]} figures The baseline's, then ours.
 */
function compare(what, [old = Number.NaN, own = Number.NaN]) {
  row(what, digits(old), digits(own), times(old / own));
}

/**
 * For each build, the lowest of a measure over some rounds.
 * @param {Comparison} comparison
 * @param {(build: Build) => Promise<number>} measure
 */
async function best({ builds, small }, measure) {
  const jobs = builds.map((build) => () => measure(build));
  return (await byTurns(small ? 1 : 2, jobs)).map((all) => Math.min(...all));
}

/** @type {((comparison: Comparison) => unknown)[]} */
const TARGETS = [
  async function keystrokes({ browser, builds, models, small }) {
    /** @type {Awaited<ReturnType<typeof measureKeystrokes>>[]} */
    const all = [];
    for (const { site } of builds)
      all.push(await measureKeystrokes(browser, site, models, { small }));
    const mean = (/** @type {"ms" | "engine"} */ name) =>
      all.map((keys) => geometricMean(keys.map((key) => key[name])));
    compare("A keystroke to the painted tables, ms", mean("ms"));
    compare("The engine's part of that, ms", mean("engine"));
    const slow = all.map((keys) => keys.filter(({ engine }) => engine > FRAME_MS));
    const names = slow[1]?.map(({ name, engine }) => `${name} ${digits(engine)} ms`).join(", ");
    const quick = slow.map(({ length }) => models.length - length);
    row(`Of ${models.length} models, those analysed within a frame`, ...quick, `not: ${names}`);
  },

  async function visits(comparison) {
    const { browser, models, small } = comparison;
    const linked = models.find(({ name }) => name === "paper/shared-memory.pi")?.source;
    for (const source of small ? [undefined] : [undefined, linked]) {
      const what = `A first visit${source ? " by a link" : ""} to the first verdict, ms`;
      compare(
        what,
        await best(comparison, ({ site }) => measureFirstVisit(browser, site, { source, small })),
      );
    }
  },

  async function nextIterate(comparison) {
    const { browser, small } = comparison;
    const ms = await best(comparison, ({ site }) => measureNextIterate(browser, site, { small }));
    compare("The next iterate with 200 classes, ms", ms);
  },

  async function search(comparison) {
    const all = await measureUnpacked(comparison, ...comparison.builds.map(({ native }) => native));
    const mean = (/** @type {string} */ wanted, /** @type {boolean} */ each) =>
      comparison.builds.map((_, at) => {
        const own = all
          .filter(({ work }) => work === wanted)
          .flatMap(({ figures }) => figures[at] ?? []);
        return geometricMean(
          own.map((one) => (each ? (1000 * one.ms) / one.configurations : one.ms)),
        );
      });
    compare("A whole search of a system that makes names, ms", mean("search", false));
    compare("The same with no step taken at once, µs for each configuration", mean("visit", true));
  },

  function tablesOfNets({ builds }) {
    const all = nets().map(({ source }) =>
      builds.map(({ native }) => native(source, "check", "decide")),
    );
    const mean = (/** @type {(times: Record<"check" | "decide", number>) => number} */ figure) =>
      builds.map((_, at) => geometricMean(all.flatMap((net) => net.slice(at, at + 1).map(figure))));
    compare(
      `Default options on ${all.length} nets, ms`,
      mean(({ check }) => check),
    );
    compare(
      "The same ÷ `--verdicts-only`",
      mean(({ check, decide }) => check / decide),
    );
  },

  async function sequence({ builds, small }) {
    for (const { model, sizes } of FAMILIES.filter(({ name }) => name === "sequence")) {
      const jobs = builds.flatMap(({ native }) =>
        (small ? [3, 30] : sizes).map((size) => () => native(model(size), "analyse")),
      );
      const all = await byTurns(small ? 1 : 3, jobs);
      const of = (/** @type {number} */ job, /** @type {"analyse" | "bytes"} */ name) =>
        lowest(all[job] ?? [], name);
      const each = (/** @type {(few: number, many: number) => number} */ figure) =>
        builds.map((_, at) => figure(2 * at, 2 * at + 1));
      compare(
        "Ten times the steps in a row, ms",
        each((_, many) => of(many, "analyse")),
      );
      compare(
        "The same ÷ the time of a tenth",
        each((few, many) => of(many, "analyse") / of(few, "analyse")),
      );
      compare(
        "The same, heap MiB",
        each((_, many) => of(many, "bytes") / 2 ** 20),
      );
    }
  },

  async function engineAlone({ builds, models, small }) {
    const pages = await Promise.all(builds.map(({ wasm }) => wasm(String(models[0]?.source))));
    const jobs = builds.flatMap(({ native }, at) =>
      models.map(({ source }) => async () => {
        const { analyse = Number.NaN, keystroke = Number.NaN } =
          (await pages[at]?.round(source)) ?? {};
        return { native: native(source, "analyse").analyse, wasm: analyse, keystroke };
      }),
    );
    const all = await byTurns(small ? 1 : 4, jobs);
    const lowestOf = (/** @type {"native" | "wasm" | "keystroke"} */ name) =>
      builds.map((_, at) =>
        all
          .slice(at * models.length, (at + 1) * models.length)
          .map((rounds) => lowest(rounds, name)),
      );
    const [native, wasm] = [
      lowestOf("native").map(geometricMean),
      lowestOf("wasm").map(geometricMean),
    ];
    const keystrokes = lowestOf("keystroke");
    compare("A keystroke's work in a warm engine, alone, ms", keystrokes.map(geometricMean));
    const quick = keystrokes.map((each) => each.filter((ms) => ms <= FRAME_MS).length);
    row(`Of ${models.length} models, those within a frame there`, ...quick, "");
    compare("Every partition and the report, native ms", native);
    compare("The same in Chromium, ms", wasm);
    compare(
      "Wasm ÷ native",
      wasm.map((ms, at) => ms / Number(native[at])),
    );
    for (const page of pages) await page.close();
  },
];

/**
 * A `small` run compares this checkout with itself.
 * @param {Bench} bench
 */
export async function targetsSection(bench) {
  const { browser, small } = bench;
  const baseline = small ? root : baselineCheckout();
  const { preview } = await import("vite");
  const server = await preview({ root: baseline, configFile: false, logLevel: "silent" });
  try {
    const [profile, duration] = small
      ? /** @type {const} */ (["dev", 0])
      : /** @type {const} */ (["release", REPEAT_MS]);
    const build = (/** @type {string} */ checkout, /** @type {string} */ site) => ({
      site,
      native: nativeEngine(profile, duration, checkout),
      wasm: wasmEngine(browser, site, duration, checkout),
    });
    const builds = [
      build(baseline, String(server.resolvedUrls?.local[0])),
      build(root, bench.site),
    ];
    const models = gallery(baseline).slice(0, small ? 1 : undefined);
    heading("What", `At ${BASELINE}`, "Now", "Ratio");
    for (const target of TARGETS) await target({ ...bench, builds, models });
  } finally {
    await server.close();
  }
}
