// Shapes of BioAmbients.

import { repeat } from "../families.js";

/** @type {import("./shape.js").Shape[]} */
export const BIOAMBIENTS = [
  {
    name: "pathway of enzymes",
    model: (size) => `calculus bioambients;
${repeat(size, (i) => `def Enzyme${i} = accept bind${i}.expel release${i}.Enzyme${i};`, "\n")}
${repeat(size, (i) => `*enzyme${i}[Enzyme${i}]`, " | ")}
| *molecule[${repeat(size, (i) => `enter bind${i}.exit release${i}`, ".")}];
assert enzyme1: x[molecule] <= 1;`,
    sizes: [6, 60],
    verdict: "proved",
  },
  {
    name: "pores for many ions",
    model: (size) => `calculus bioambients;
def Pore(way, back) = accept way.expel back.Pore(way, back);
def Ion(way, back) = enter way.exit back.Ion(way, back);
*cell[${repeat(size, (i) => `Pore(way${i}, back${i})`, " | ")}]
| ${repeat(size, (i) => `*ion${i}[Ion(way${i}, back${i})]`, " | ")};
assert cell: x[ion1] <= ${size};`,
    sizes: [3, 30],
    verdict: "proved",
  },
  {
    name: "signal through membranes",
    model: (size) => `calculus bioambients;
*cell[p2c s1![] | ${repeat(size, (i) => `m${i}[c2p s${i}?[].p2c s${i + 1}![] | `, "")}
  nucleus[c2p s${size + 1}?[].gene[0]]${"]".repeat(size)}];
assert nucleus: x[gene] <= 1;`,
    sizes: [10, 100],
    verdict: "proved",
  },
  {
    name: "vesicles that merge",
    model: (size) => `calculus bioambients;
*cell[${repeat(size, (i) => `merge+ dock${i}`, ".")}]
| ${repeat(size, (i) => `*vesicle${i}[merge- dock${i} | cargo${i}[0]]`, " | ")};
assert cell: x[cargo1] <= 1;`,
    sizes: [6, 60],
    verdict: "proved",
  },
  {
    name: "protein with many sites",
    model: (size) => `calculus bioambients;
${repeat(size, (i) => `def Site${i} = s2s on${i}?[].s2s off${i}?^bound${i}[].Site${i};`, "\n")}
*protein[${repeat(size, (i) => `Site${i}`, " | ")}]
| *kinase[${repeat(size, (i) => `*s2s on${i}![]`, " | ")}]
| *phosphatase[${repeat(size, (i) => `*s2s off${i}![]`, " | ")}];
assert protein: x[bound1] <= 1;`,
    sizes: [6, 60],
    verdict: "proved",
  },
];
