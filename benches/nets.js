// Decides a folder of coverability problems, and holds each verdict to the known answer.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, root } from "../scripts/lib/shell.js";
import { translate } from "./mist.js";
import { digits, heading, row } from "./table.js";

/** @type {Record<string, string>} */
const VERDICTS = { safe: "proved", unsafe: "violated" };
const OPTIONS = /** @type {const} */ ([
  ["default", "check"],
  ["verdicts only", "decide"],
]);

/** The nets of a folder whose `ANSWERS.tsv` has a heading, then each file with `safe` or `unsafe`. */
export function nets() {
  const folder = process.env.PITALLY_NETS ?? join(root, "tests/fixtures/nets");
  const lines = readFileSync(join(folder, "ANSWERS.tsv"), "utf8").trim().split(/\r?\n/).slice(1);
  return lines.map((line) => {
    const [file = "", answer = ""] = line.split("\t");
    return { file, answer, source: translate(readFileSync(join(folder, file), "utf8")) };
  });
}

/** @param {import("./measure.js").Bench} bench */
export function netsSection({ native }) {
  const all = nets();
  heading("Options", "Net", "Verdict", "Method", "Native ms", "Heap MiB");
  const totals = OPTIONS.map(([name, work]) => {
    const times = all.flatMap(({ file, answer, source }) => {
      const {
        verdicts: [verdict = "refused"],
        methods: [method],
        [work]: time,
        bytes,
      } = native(source, work);
      row(name, file, verdict, method ?? "", digits(time), digits(bytes / 2 ** 20));
      if (!method) return [];
      if (verdict !== (VERDICTS[answer] ?? verdict))
        throw new Failure(`${file} is ${answer}, but ${verdict}`);
      return [time];
    });
    return { name, times };
  });
  heading("Options", "Nets", "Decided", "Within 5 s", "Within 100 ms", "Slowest ms");
  for (const { name, times } of totals) {
    const within = (/** @type {number} */ ms) => times.filter((time) => time <= ms).length;
    row(name, all.length, times.length, within(5000), within(100), digits(Math.max(0, ...times)));
  }
}
