// Finite systems, each written for pitally and in Promela, with one step for each of the other's.

import { philosophers, repeat } from "./families.js";

/** @typedef {{ model: string, promela: string }} Twins */

/**
 * The assertion is that at most 2n forks and thinkers are idle.
 * @param {number} size
 * @returns {Twins}
 */
function table(size) {
  const model = `${philosophers(size).split(";")[0]}; assert all: outputs <= ${2 * size};`;
  const promela = `bit taken[${size}];
byte idle = ${2 * size};
#define RIGHT ((_pid + 1) % ${size})
active [${size}] proctype philosopher() {
  do
  :: idle--;
     d_step { !taken[_pid]; taken[_pid] = 1; idle-- }
     d_step { !taken[RIGHT]; taken[_pid] = 0; idle = idle + 2; assert(idle <= ${2 * size}) }
  od
}`;
  return { model, promela };
}

/**
 * Peterson's filter lock. A variable is an output that is read and put back in one step.
 * @param {number} size
 * @returns {Twins}
 */
function peterson(size) {
  const [definitions, processes] = [/** @type {string[]} */ ([]), /** @type {string[]} */ ([])];
  for (let own = 1; own <= size; own++) {
    const lines = [];
    const others = Array.from({ length: size }, (_, at) => at + 1).filter((other) => other !== own);
    for (let level = 1; level < size; level++) {
      const wait = (/** @type {number | undefined} */ other) =>
        other ? `Wait${own}_${level}_${other}` : `Climb${own}_${level + 1}`;
      definitions.push(`def Climb${own}_${level} = level${own}?[v].(level${own}![n${level}]
        | last${level}?[w].(last${level}![n${own}] | ${wait(others[0])}));`);
      lines.push(`Climb${own}_${level}: level[${own}] = ${level}; last[${level}] = ${own};`);
      for (const [position, other] of others.entries()) {
        const [again, next, up] = [wait(other), wait(others[position + 1]), wait(undefined)];
        const lower = repeat(level, (i) => `[v = n${i - 1}] ${next}`, " | ");
        definitions.push(`def ${again} = level${other}?[v].(level${other}![v] | ${lower}
          | ${repeat(level, (i) => `[v != n${i - 1}]`, "")} last${level}?[w].(last${level}![w] | [w = n${own}] ${again} | [w != n${own}] ${up}));`);
        lines.push(`${again}: if :: level[${other}] < ${level} -> goto ${next}
          :: else -> if :: last[${level}] == ${own} -> goto ${again} :: else -> goto ${up} fi fi;`);
      }
    }
    definitions.push(
      `def Climb${own}_${size} = tau.level${own}?^in${own}[v].(level${own}![n0] | Climb${own}_1);`,
    );
    processes.push(`active proctype P${own}() {\n${lines.join("\n")}
      Climb${own}_${size}: atomic { inside++; assert(inside == 1) }; atomic { inside--; level[${own}] = 0 }; goto Climb${own}_1 }`);
  }
  const model = `${definitions.join("\n")}
${repeat(size, (i) => `Climb${i}_1 | level${i}![n0]`, " | ")} | ${repeat(size - 1, (i) => `last${i}![n0]`, " | ")};
assert all: ${repeat(size, (i) => `x[in${i}]`, " + ")} <= 1;`;
  return {
    model,
    promela: `byte level[${size + 1}], last[${size}], inside;\n${processes.join("\n")}`,
  };
}

/**
 * Go-back-N with a window of 3, over two lossy lines of `size` cells each. A message bears its
 * number modulo 4, and modulo 8 as its data, which must arrive in order.
 * @param {number} size
 * @returns {Twins}
 */
function slidingWindow(size) {
  const sender = (/** @type {number} */ base, /** @type {number} */ sent) =>
    `Send${base % 8}_${Math.max(sent, 0)}`;
  const state = (/** @type {number} */ base, /** @type {number} */ sent) => {
    const acknowledged = repeat(
      4,
      (i) => `[a = n${(base + i - 1) % 4}] ${sender(base + i - 1, sent - i + 1)}`,
      " | ",
    );
    const send =
      sent < 3
        ? `d0![n${(base + sent) % 4}, n${(base + sent) % 8}].${sender(base, sent + 1)} + `
        : "";
    return `def ${sender(base, sent)} = ${send}tau.${sender(base, 0)} + a${size}?[a].(${acknowledged});`;
  };
  const receiver = (
    /** @type {number} */ next,
  ) => `def Take${next} = d${size}?[s, t].([s != n${next % 4}] Answer${next}
      | [s = n${next % 4}]([t = n${next}] Answer${(next + 1) % 8} | [t != n${next}] Bad));
    def Answer${next} = a0![n${next % 4}].Take${next} + tau.Take${next};`;
  const model = `def Bad = tau^bad;
def Data(i, o) = i?[s, t].(o![s, t].Data(i, o) + tau.Data(i, o));
def Ack(i, o) = i?[s].(o![s].Ack(i, o) + tau.Ack(i, o));
${repeat(8, (base) => `${repeat(4, (sent) => state(base - 1, sent - 1), "\n")}\n${receiver(base - 1)}`, "\n")}
Send0_0 | Take0 | ${repeat(size, (i) => `Data(d${i - 1}, d${i}) | Ack(a${i - 1}, a${i})`, " | ")};
assert unreachable bad;`;
  const line = (/** @type {string} */ cell) =>
    [
      repeat(size, (i) => `:: d_step { ${cell}[${i}]; ${cell}[${i}] = 0 }`, "\n"),
      repeat(
        size - 1,
        (i) =>
          `:: d_step { ${cell}[${i}] && !${cell}[${i + 1}]; ${cell}[${i + 1}] = ${cell}[${i}]; ${cell}[${i}] = 0 }`,
        "\n",
      ),
    ].join("\n");
  // A cell holds 0, or one more than its number.
  const promela = `byte d[${size + 1}], a[${size + 1}], base, sent, next, gap; bit answering;
active proctype all() { do
:: d_step { sent < 3 && !d[1]; d[1] = 1 + (base + sent) % 8; sent++ }
:: sent = 0
:: d_step { a[${size}]; gap = (a[${size}] + 7 - base) % 4; a[${size}] = 0; base = (base + gap) % 8; sent = (sent > gap -> sent - gap : 0); gap = 0 }
:: d_step { !answering && d[${size}];
     if :: (d[${size}] - 1) % 4 == next % 4 -> assert(d[${size}] - 1 == next); next = (next + 1) % 8 :: else fi;
     d[${size}] = 0; answering = 1 }
:: d_step { answering && !a[1]; a[1] = 1 + next % 4; answering = 0 }
:: d_step { answering; answering = 0 }
${line("d")}
${line("a")}
od }`;
  return { model, promela };
}

/**
 * Each philosopher takes the left fork first. If they are `ordered`, the last takes the right one first,
 * and there is no deadlock.
 * @param {number} size
 * @param {boolean} ordered
 * @returns {Twins}
 */
function dinner(size, ordered) {
  const forks = (/** @type {number} */ i) => (ordered && i === size ? [1, i] : [i, (i % size) + 1]);
  const model = `def Phil(first, second) = first?[].second?[].eat![].(first![] | second![] | Phil(first, second));
*eat?[] | ${repeat(size, (i) => `fork${i}![] | Phil(fork${forks(i).join(", fork")})`, " | ")};
assert no deadlock;`;
  const philosopher = (/** @type {number} */ i) => {
    const [first, second] = forks(i).map((fork) => `taken[${fork}]`);
    return `active proctype philosopher${i}() { do
:: d_step { !${first}; ${first} = 1 }; d_step { !${second}; ${second} = 1 }; d_step { ${first} = 0; ${second} = 0 }
od }`;
  };
  return { model, promela: `bit taken[${size + 1}];\n${repeat(size, philosopher, "\n")}` };
}

/** The first size only shows that the measurement works. */
export const FINITE = [
  { name: "philosophers", twins: table, sizes: [3, 13] },
  { name: "Peterson", twins: peterson, sizes: [2, 4] },
  { name: "sliding window", twins: slidingWindow, sizes: [2, 3] },
];

/** The same, with a claim that there is no deadlock. */
export const DEADLOCKS = [
  { name: "left-handed philosophers", ordered: false, verdict: "violated" },
  { name: "ordered philosophers", ordered: true, verdict: "proved" },
].map(({ name, ordered, verdict }) => ({
  name,
  twins: (/** @type {number} */ size) => dinner(size, ordered),
  sizes: [3, 15],
  verdict,
}));
