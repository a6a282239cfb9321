// Checks each shape at a size and at ten times that, and holds both to its verdict.

import { Failure } from "../scripts/lib/shell.js";
import { byTurns, lowest } from "./measure.js";
import { AMBIENTS } from "./shapes/ambients.js";
import { ASSERTIONS } from "./shapes/assertions.js";
import { BIOAMBIENTS } from "./shapes/bioambients.js";
import { DPI } from "./shapes/dpi.js";
import { PI } from "./shapes/pi.js";
import { PROTOCOLS } from "./shapes/protocols.js";
import { digits, heading, mebibytes, row, times } from "./table.js";

const SHAPES = [...PI, ...DPI, ...AMBIENTS, ...BIOAMBIENTS, ...PROTOCOLS, ...ASSERTIONS];

/** @param {import("./measure.js").Bench} bench */
export async function shapesSection({ native, rounds, small }) {
  heading("Shape", "Sizes", "ms", "Growth", "Heap MiB", "Method");
  for (const { name, model, sizes, verdict } of SHAPES) {
    const jobs = (small ? [3] : sizes).map((size) => () => {
      const figures = native(model(size), "check");
      if (figures.verdicts.length === 0 || figures.verdicts.some((own) => own !== verdict)) {
        throw new Failure(`the verdicts on ${name}, ${size}, are ${figures.verdicts}`);
      }
      return figures;
    });
    const measured = await byTurns(Math.min(rounds, 2), jobs);
    const ms = measured.map((all) => lowest(all, "check"));
    const { bytes = 0, methods = [] } = measured.at(-1)?.[0] ?? {};
    const growth = times(Number(ms.at(-1)) / Number(ms[0]));
    const spans = [small ? 3 : sizes.join(" to "), ms.map(digits).join(" to ")];
    row(name, ...spans, growth, mebibytes(bytes), [...new Set(methods)].join(", "));
  }
}
