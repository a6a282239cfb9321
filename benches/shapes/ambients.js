// Shapes of mobile ambients.

import { repeat } from "../families.js";

/** @type {import("./shape.js").Shape[]} */
export const AMBIENTS = [
  {
    name: "rooms in turn",
    model: (size) => `calculus ambients;
!m^m[${repeat(size, (i) => `in r${i}.out r${i}`, ".")}] | ${repeat(size, (i) => `r${i}[]`, " | ")};
assert m: x[m] = 0;`,
    sizes: [10, 100],
    verdict: "proved",
  },
  {
    name: "rooms inside each other",
    model: (size) => `calculus ambients;
!m^m[${repeat(size, (i) => `in r${i}`, ".")}.gift^gift[]]
| ${repeat(size, (i) => `r${i}[`, "")}0${"]".repeat(size)};
assert m: x[gift] <= 1;`,
    sizes: [10, 100],
    verdict: "proved",
  },
  {
    name: "parcel in many wrappers",
    model: (size) => `calculus ambients;
!box^box[${repeat(size, (i) => `open w${i}`, ".")} | ${repeat(size, (i) => `w${i}[`, "")}gift^gift[]${"]".repeat(size)}];
assert box: x[gift] <= 1;`,
    sizes: [8, 80],
    verdict: "proved",
  },
  {
    name: "many firewalls",
    model: (size) => `calculus ambients;
${repeat(
  size,
  (i) => `(new wall, key, pilot)( wall^wall${i}[!pilot[out wall.in key.in wall]]
  | !key[open pilot.<key>] | !guess^guess${i}[open pilot] )`,
  "\n| ",
)};
${repeat(size, (i) => `assert wall${i}: x[guess${i}] = 0;`, "\n")}`,
    sizes: [5, 50],
    verdict: "proved",
  },
  {
    name: "letters to many hosts",
    model: (size) => `calculus ambients;
post[${repeat(size, (i) => `!letter[out post.in h${i}.<hello>]`, " | ")}]
| ${repeat(size, (i) => `h${i}^h${i}[!open letter | (x).read^read${i}[]]`, " | ")};
assert h1: x[read1] <= 1;`,
    sizes: [3, 30],
    verdict: "proved",
  },
];
