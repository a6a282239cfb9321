// Repeats measures, and sums up their rounds.

import { Failure } from "../scripts/lib/shell.js";
import { digits, mebibytes, times } from "./table.js";

/**
 * @typedef {object} Bench
 * @property {boolean} small
 * @property {number} rounds
 * @property {ReturnType<typeof import("./native.js").nativeEngine>} native
 * @property {ReturnType<typeof import("./wasm.js").wasmEngine>} wasm
 * @property {import("playwright-core").Browser} browser
 * @property {string} site
 */

/** @param {number[]} values */
export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/**
 * The lowest of one figure over some rounds. A shared machine only ever adds time.
 * @template {string} Name
 * @param {Record<Name, number>[]} rounds
 * @param {Name} name
 */
export function lowest(rounds, name) {
  return Math.min(...rounds.map((round) => round[name]));
}

/**
 * Gives each job's results, over rounds in which the jobs take turns. A slow spell of the machine
 * then spoils one round of many jobs, and not every round of one.
 * @template Result
 * @param {number} rounds
 * @param {(() => Result | Promise<Result>)[]} jobs
 */
export async function byTurns(rounds, jobs) {
  const all = jobs.map((job) => ({ job, results: /** @type {Result[]} */ ([]) }));
  for (let round = 0; round < rounds; round++) {
    for (const { job, results } of all) results.push(await job());
  }
  return all.map(({ results }) => results);
}

/**
 * Measures models natively and in Chromium. Their figures count only if the verdicts are right.
 * @param {Bench} bench
 * @param {{ name: string, source: string, proved?: boolean }[]} subjects
 */
export async function measure(bench, subjects) {
  const pages = [];
  const jobs = [];
  for (const { name, source, proved } of subjects) {
    const page = await bench.wasm(source);
    pages.push(page);
    jobs.push(async () => {
      const [native, wasm] = [bench.native(source, "analyse", "passes"), await page.round()];
      for (const { verdicts } of [native, wasm]) {
        if (
          verdicts.length === 0 ||
          (proved !== undefined && verdicts.every((verdict) => verdict === "proved") !== proved)
        ) {
          throw new Failure(`the verdicts on ${name} are ${verdicts}`);
        }
      }
      return { native, wasm };
    });
  }
  const results = await byTurns(bench.rounds, jobs);
  for (const page of pages) await page.close();
  return results.map((rounds, at) => ({
    name: subjects[at]?.name,
    ...summary(
      rounds.map(({ native }) => native),
      rounds.map(({ wasm }) => wasm),
    ),
  }));
}

/**
 * @param {Record<"analyse" | "passes" | "bytes", number>[]} natives
 * @param {Record<"analyse" | "keystroke" | "first" | "bytes", number>[]} wasms
 */
function summary(natives, wasms) {
  const [native, wasm] = [lowest(natives, "analyse"), lowest(wasms, "analyse")];
  const passes = geometricMean(natives.map((round) => round.passes));
  const bytes = [lowest(natives, "bytes"), lowest(wasms, "bytes")];
  return {
    native,
    costs: [native, wasm, ...bytes],
    ratios: [wasm / native, passes],
    cells: [
      digits(native),
      digits(wasm),
      ...bytes.map(mebibytes),
      times(wasm / native),
      times(passes),
    ],
    onPage: [lowest(wasms, "keystroke"), lowest(wasms, "first")].map(digits),
  };
}

/**
 * The geometric mean of each column.
 * @param {number[][]} rows
 */
export function means(rows) {
  return (rows[0] ?? []).map((_, at) =>
    times(geometricMean(rows.map((ratios) => Number(ratios[at])))),
  );
}

export const COLUMNS = [
  "Native ms",
  "Wasm ms",
  "Heap MiB",
  "Wasm MiB",
  "Wasm ÷ native",
  "Fixpoint ÷ check",
];
