// Shapes of protocols, each beside any attacker.

import { repeat } from "../families.js";

/** @type {import("./shape.js").Shape[]} */
export const PROTOCOLS = [
  {
    name: "chain of session keys",
    model: (size) => `public net;
*(new k0)
( ${repeat(size, (i) => `(new k${i}) net![{k${i}}k${i - 1}]`, ".")}
| ${repeat(size, (i) => `net?[{j${i}}${i > 1 ? `j${i - 1}` : "k0"}]`, ".")} );
assert secret k${size};`,
    sizes: [4, 40],
    verdict: "proved",
  },
  {
    name: "relays with shared keys",
    model: (size) => `public net;
(new ${repeat(size + 1, (i) => `k${i}`, ", ")})
( *(new m) assume Sent(m).net![{m}k1]
| ${repeat(size, (i) => `*net?[{v}k${i}].net![{v}k${i + 1}]`, " | ")}
| *net?[{v}k${size + 1}].expect Sent(v) );
assert secret m;`,
    sizes: [6, 60],
    verdict: "proved",
  },
  {
    name: "many handshakes",
    model: (size) => `public net;
${repeat(
  size,
  (i) => `(new k${i})
  ( *(new n${i})(net![n${i}] | net?[{=n${i}, m}k${i}].expect Said${i}(n${i}, m))
  | *net?[c].(new s${i}) assume Said${i}(c, s${i}).net![{c, s${i}}k${i}] )`,
  "\n| ",
)};
assert secret ${repeat(size, (i) => `s${i}`, ", ")};`,
    sizes: [4, 40],
    verdict: "proved",
  },
  {
    name: "message with many fields",
    model: (size) => {
      const fields = (/** @type {string} */ name) => repeat(size, (i) => `${name}${i}`, ", ");
      return `public net;
(new k)
( *(new ${fields("f")}) assume Sent(f1, f${size}).net![{${fields("f")}}k]
| *net?[{${fields("v")}}k].expect Sent(v1, v${size}) );
assert secret f1;`;
    },
    sizes: [3, 30],
    verdict: "proved",
  },
  {
    name: "open object with many cells",
    model: (size) => `public alloc;
*alloc?[address].
( ${repeat(size, (i) => `(new cell${i}, swap)(cell${i}![null] | address![swap] | *swap?[v, r].cell${i}?[w].(cell${i}![v] | r![w]))`, "\n| ")} );
assert secret cell1;
assert cell1: outputs <= 1;`,
    sizes: [4, 40],
    verdict: "proved",
  },
];
