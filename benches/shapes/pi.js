// Shapes of the π-calculus.

import { repeat } from "../families.js";

/** @type {import("./shape.js").Shape[]} */
export const PI = [
  {
    name: "pipeline of one-place buffers",
    model: (size) => `def Cell(i, o) = i?[v].o!^full[v].Cell(i, o);
*(new ${repeat(size + 1, (i) => `c${i}`, ", ")})
( *(new v) c1![v] | ${repeat(size, (i) => `Cell(c${i}, c${i + 1})`, " | ")} | *c${size + 1}?[w] );
assert c${size + 1}: outputs <= 1;`,
    sizes: [8, 80],
    verdict: "proved",
  },
  {
    name: "token rings",
    model: (size) => `*(new ${repeat(size, (i) => `t${i}`, ", ")})
( t1![] | ${repeat(size, (i) => `*t${i}?[].tau.t${(i % size) + 1}![]`, " | ")} );
assert t1: outputs <= 1;`,
    sizes: [10, 100],
    verdict: "proved",
  },
  {
    name: "object with many methods",
    model: (size) => {
      const methods = repeat(size, (i) => `m${i}`, ", ");
      return `*(new state, ${methods})
( state![zero] | ${repeat(size, (i) => `*m${i}?[r].state?[v].(r![v] | state![v${i}])`, " | ")}
| ${repeat(size, (i) => `*(new k) m${i}![k].k?[w]`, " | ")} );
assert state: outputs <= 1;`;
    },
    sizes: [6, 60],
    verdict: "proved",
  },
  {
    name: "long session",
    model: (size) => `*serve?[s].${repeat(size, (i) => `s?[q${i}].s![q${i}]`, ".")}
| *(new s) serve![s].${repeat(size, (i) => `s![ask].s?[a${i}]`, ".")};
assert s: outputs <= 2;`,
    sizes: [3, 30],
    verdict: "proved",
  },
  {
    name: "nested locks",
    model: (size) => `(new ${repeat(size, (i) => `l${i}`, ", ")})
( ${repeat(size, (i) => `l${i}![]`, " | ")}
| *${repeat(size, (i) => `l${i}?[]`, ".")}.tau^inside.(${repeat(size, (i) => `l${i}![]`, " | ")}) );
assert all: x[inside] <= 1;`,
    sizes: [10, 100],
    verdict: "proved",
  },
];
