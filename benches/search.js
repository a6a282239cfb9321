// Times the search: of systems that make names as they run, and of finite ones beside SPIN.

import { Failure } from "../scripts/lib/shell.js";
import { DEADLOCKS, FINITE } from "./finite.js";
import { byTurns, lowest } from "./measure.js";
import { hasSpin, spin } from "./spin.js";
import { digits, heading, row, times } from "./table.js";
import { ENDLESS, UNPACKED } from "./unpacked.js";

/** @typedef {Pick<import("./measure.js").Bench, "native" | "rounds" | "small">} Bench */

/** A search takes up to a few seconds. */
const MOST_ROUNDS = 3;

/**
 * The lowest time of each search under each engine, which take turns, and its configurations.
 * A `search` goes to the end, and may take steps at once. A `visit` takes none so, and stops at 200,000
 * configurations: two engines then visit the same ones, so it shows their speed alone.
 * @param {Omit<Bench, "native">} bench
 * @param {Bench["native"][]} engines
 */
export async function measureUnpacked({ rounds, small }, ...engines) {
  const finite = UNPACKED.flatMap(({ name, model, sizes }) => {
    const size = Number(sizes[small ? 0 : 1]);
    const works = /** @type {const} */ (["search", "visit"]);
    return works.map((work) => ({ name: `${name}, ${size}`, source: model(size), work }));
  });
  const searches = small
    ? finite
    : [...finite, { ...ENDLESS, work: /** @type {const} */ ("visit") }];
  const measured = [];
  for (const { name, source, work } of searches) {
    const jobs = engines.map((engine) => () => engine(source, work));
    const figures = (await byTurns(Math.min(rounds, MOST_ROUNDS), jobs)).map((all) => ({
      ms: lowest(all, work),
      configurations: lowest(all, "configurations"),
    }));
    measured.push({ name, work, figures });
  }
  return measured;
}

/**
 * Prints those figures, beside those of another build if there is one.
 * @param {Bench} bench
 * @param {Bench["native"]} [baseline]
 */
export async function unpackedSection(bench, baseline) {
  const measured = await measureUnpacked(bench, bench.native, ...(baseline ? [baseline] : []));
  const others = ["Baseline configurations", "Baseline ms", "Quicker", "Quicker for each"];
  heading("System", "Work", "Configurations", "ms", "µs each", ...(baseline ? others : []));
  for (const { name, work, figures } of measured) {
    const [own, old] = figures.map((one) => ({
      ...one,
      each: (1000 * one.ms) / one.configurations,
    }));
    if (!own) continue;
    const beside = old
      ? [
          digits(old.configurations),
          digits(old.ms),
          times(old.ms / own.ms),
          times(old.each / own.each),
        ]
      : [];
    row(name, work, ...[own.configurations, own.ms, own.each].map(digits), ...beside);
  }
}

/**
 * Both tools must give the right verdict.
 * @param {string} name
 * @param {string} expected
 * @param {(string | undefined)[]} verdicts
 */
function expectVerdicts(name, expected, ...verdicts) {
  if (verdicts.some((verdict) => verdict !== expected)) {
    throw new Failure(`${name} should be ${expected}, and is ${verdicts.join(", ")}`);
  }
}

/** @param {Bench} bench */
export function spinSection({ native, rounds, small }) {
  if (!hasSpin()) return;
  const repeats = Math.min(rounds, MOST_ROUNDS);
  /**
   * @param {import("./finite.js").Twins} twins
   * @param {"search" | "deadlock"} work
   * @param {"assertions" | "allDeadlocks"} goal
   */
  const compare = ({ model, promela }, work, goal) => {
    const all = Array.from({ length: repeats }, () => native(model, work));
    const [ms, configurations] = [lowest(all, work), lowest(all, "configurations")];
    const theirs = spin(promela, configurations, repeats, goal);
    const cells = [
      ...[theirs.states, theirs.ms, configurations, ms].map(digits),
      times(ms / theirs.ms),
      digits(lowest(all, "bytes") / configurations),
    ];
    return { cells, configurations, theirs: theirs.verdict, ours: all[0]?.verdicts?.[0] };
  };
  const columns = [
    "SPIN states",
    "SPIN ms",
    "Configurations",
    "Search ms",
    "Search ÷ SPIN",
    "Bytes each",
  ];

  heading("System", ...columns, "Default methods ms");
  for (const { name, twins, sizes } of FINITE) {
    const size = Number(sizes[small ? 0 : 1]);
    const { cells, theirs } = compare(twins(size), "search", "assertions");
    expectVerdicts(name, "proved", theirs);
    const { verdicts, check } = native(twins(size).model, "check");
    row(`${name}, ${size}`, ...cells, `${digits(check)}, ${verdicts}`);
  }

  // Both first visit every state. Then each stops as soon as it has a verdict.
  heading("No deadlock", "Verdict", ...columns, "SPIN to a verdict ms", "Verdicts only ms");
  for (const { name, twins, sizes, verdict } of DEADLOCKS) {
    const size = Number(sizes[small ? 0 : 1]);
    const { model, promela } = twins(size);
    const whole = compare({ model, promela }, "deadlock", "allDeadlocks");
    const first = spin(promela, whole.configurations, repeats, "firstDeadlock");
    const { verdicts, decide } = native(model, "decide");
    expectVerdicts(name, verdict, whole.ours, whole.theirs, first.verdict, verdicts[0]);
    row(`${name}, ${size}`, verdict, ...whole.cells, digits(first.ms), digits(decide));
  }
}
