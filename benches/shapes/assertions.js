// Models of any size for the assertions on deadlock, conditions and numbers, and flawed ones to refute.

import { repeat } from "../families.js";

/**
 * @param {number} size
 * @param {string} last The forks of the last philosopher, in the order in which they are taken.
 */
function table(size, last) {
  return `const N = ${size};
def Phil(first, second) = first?[].second?[].tau.(first![] | second![] | Phil(first, second));
(new fork_{1..N})
( par i in 1..N fork_{i}![] | par i in 1..N - 1 Phil(fork_{i}, fork_{i + 1}) | Phil(${last}) );
assert no deadlock;`;
}

/**
 * Any number of clients call the first of some services, each of which calls the next.
 * @param {number} size
 */
function services(size) {
  const service = (/** @type {number} */ i) =>
    `*service${i}?[caller].(new answer) service${i + 1}![answer].answer?[].caller![]`;
  return `*(new result) service1![result].result?^wait[]
| ${repeat(size, service, "\n| ")}
| *service${size + 1}?[caller].caller![];
assert never stuck wait;`;
}

/** @param {number} size */
function tokenRing(size) {
  return `const N = ${size};
def Node(own, next) = own?[].(tau.Critical(own, next) + tau.(next![] | Node(own, next)));
def Critical(own, next) = tau.(next![] | Node(own, next));
(new token_{1..N})(token_{1}![] | par i in 1..N Node(token_{i}, token_{i % N + 1}));
assert never Critical and token!;`;
}

/**
 * A barrier opens once all the workers have arrived.
 * @param {number} size
 */
function barrier(size) {
  return `const N = ${size};
def Barrier(n: 0..N) = [n < N] arrive?[].Barrier(n + 1) + [n = N] tau^open;
Barrier(0) | par i in 1..N tau.arrive![];
assert reachable open;`;
}

/**
 * A semaphore that counts, with any number of users.
 * @param {number} size
 */
function countingSemaphore(size) {
  return `const N = ${size};
def Semaphore(n: 0..N) = [n > 0] down?[].Semaphore(n - 1) + [n < N] up?[].Semaphore(n + 1);
Semaphore(N) | *down![].up!^inside[];
assert x[inside] <= N;`;
}

/**
 * A pool has one permit more than it should.
 * @param {number} size
 */
function extraPermit(size) {
  return `*(new permit)
( ${repeat(size + 1, () => "permit![]", " | ")}
| *(new job) permit?[].(job![] | job?^busy[].permit![]) );
assert permit: x[busy:permit] <= ${size};`;
}

/**
 * Of many kinds of user of a lock, the last releases it twice.
 * @param {number} size
 */
function doubleRelease(size) {
  const user = (/** @type {number} */ i) =>
    `*(new done) lock?[].(work${i}![done] | done?[].(lock![]${i === size ? " | lock![]" : ""}))`;
  return `${repeat(size, (i) => `*work${i}?[done].done![]`, " | ")}
| *(new lock)(lock![] | ${repeat(size, user, "\n| ")});
assert lock: outputs <= 1;`;
}

/**
 * Each relay hands a message on over a new channel, and the last publishes it.
 * @param {number} size
 */
function leakingRelays(size) {
  const relay = (/** @type {number} */ i) =>
    `*relay${i}?[from].from?[m].(new to)(relay${i + 1}![to] | to![m])`;
  return `*(new key, to)(relay1![to] | to![key]) | *board![notice] | *board?[seen]
| ${repeat(size, relay, "\n| ")}
| *relay${size + 1}?[from].from?[m].board![m];
assert seen in {notice};`;
}

/**
 * A stack is popped without a lock, so two threads can take one item. Other services run beside it.
 * @param {number} size
 */
function racingStack(size) {
  const other = (/** @type {number} */ i) =>
    `*(new reply) ask${i}![reply].reply?[] | *ask${i}?[r].r![]`;
  return `(new head, nil)
( head![nil]
| *(new node, item) head?[old].(head![node] | *node![item, old])
| *head?[first].(head![first] | first?[item, rest].head?[now].(head![rest] | item![])) )
| ${repeat(size, other, "\n| ")};
assert item: outputs <= 1;`;
}

export const ASSERTIONS = [
  {
    name: "ordered philosophers",
    model: (/** @type {number} */ size) => table(size, "fork_{1}, fork_{N}"),
    sizes: [10, 100],
    verdict: "proved",
  },
  { name: "services", model: services, sizes: [5, 50], verdict: "proved" },
  { name: "token ring", model: tokenRing, sizes: [20, 200], verdict: "proved" },
  { name: "barrier", model: barrier, sizes: [20, 200], verdict: "proved" },
  { name: "counting semaphore", model: countingSemaphore, sizes: [20, 200], verdict: "proved" },
  {
    name: "left-handed philosophers",
    model: (/** @type {number} */ size) => table(size, "fork_{N}, fork_{1}"),
    sizes: [10, 100],
    verdict: "violated",
  },
  { name: "extra permit", model: extraPermit, sizes: [5, 50], verdict: "violated" },
  { name: "double release", model: doubleRelease, sizes: [5, 50], verdict: "violated" },
  { name: "leaking relays", model: leakingRelays, sizes: [10, 100], verdict: "violated" },
  { name: "racing stack", model: racingStack, sizes: [3, 30], verdict: "violated" },
];
