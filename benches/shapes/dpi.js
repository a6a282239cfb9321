// Shapes of D-π.

import { repeat } from "../families.js";

/** @param {number} size */
const sites = (size) => repeat(size, (i) => `s${i}`, ", ");

/** @type {import("./shape.js").Shape[]} */
export const DPI = [
  {
    name: "tour of sites",
    model: (size) => `calculus dpi;
(new home, lock, ${sites(size)})
( ${repeat(size, (i) => `at s${i} lock![]`, " | ")}
| at home *${repeat(size, (i) => `go s${i}.lock?[].(lock![] | `, "")}0${")".repeat(size)} );
assert lock at s1: outputs <= 1;`,
    sizes: [8, 80],
    verdict: "proved",
  },
  {
    name: "token around sites",
    model: (size) => `calculus dpi;
(new token, ${sites(size)})
( at s1 token![]
| ${repeat(size, (i) => `at s${i} *token?[].tau.go s${(i % size) + 1}.token![]`, " | ")} );
assert token: outputs <= 1;`,
    sizes: [8, 80],
    verdict: "proved",
  },
  {
    name: "many files on each mirror",
    model: (size) => `calculus dpi;
(new origin, mirrors, first, ${repeat(size, (i) => `f${i}`, ", ")}) at origin
( *(new mirror)(*mirrors![mirror] | go mirror.(${repeat(size, (i) => `f${i}![first]`, " | ")}))
| ${repeat(size, (i) => `*(new v) mirrors?[m].go m.f${i}?[old].f${i}![v]`, " | ")} );
${repeat(size, (i) => `assert f${i} at mirror: outputs <= 1;`, "\n")}`,
    sizes: [5, 50],
    verdict: "proved",
  },
  {
    name: "agents that choose a site",
    model: (size) => `calculus dpi;
def Agent(hub, known, lock) = known?[s].go s.lock?[].tau^inside.(lock![] | go hub.Agent(hub, known, lock));
(new hub, known, lock, ${sites(size)})
( ${repeat(size, (i) => `at s${i} lock![] | at hub *known![s${i}]`, " | ")}
| at hub *Agent(hub, known, lock) );
assert at s1: x[inside] <= 1;`,
    sizes: [6, 60],
    verdict: "proved",
  },
  {
    name: "remote calls in a chain",
    model: (size) => `calculus dpi;
(new call, home, ${sites(size + 1)})
( at home *(new done)(go s1.call![home, done] | done?[])
| ${repeat(size, (i) => `at s${i} *call?[from, r].(new k${i})(go s${i + 1}.call![s${i}, k${i}] | k${i}?[].go from.r![])`, "\n| ")}
| at s${size + 1} *call?[from, r].go from.r![] );
assert done: outputs <= 1;`,
    sizes: [4, 40],
    verdict: "proved",
  },
];
