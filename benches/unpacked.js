// Systems that make names as they run, so that the search cannot pack them. Each assertion is true.

import { repeat } from "./families.js";

/**
 * Each request to a pool of two workers carries a new channel for its reply.
 * @param {number} size
 */
function sessions(size) {
  const client = (/** @type {number} */ i) => `think${i}![]
| *think${i}?[].(new reply) request![reply].reply?[session].session![id${i}].think${i}![]`;
  return `idle![] | idle![]
| *idle?[].request?[r].(new s) r![s].s?^serve[who].idle![]
| ${repeat(size, client, "\n| ")};
assert all: x[serve] <= 2;`;
}

/**
 * The queue lock of Craig, Landin and Hagersten: each thread waits on the node of the one before it.
 * @param {number} size
 */
function queueLock(size) {
  return `def Thread(id) = tail?[before].(new node)(tail![node] | before?[].log!^critical[id].(node![] | Thread(id)));
(new first)(tail![first] | first![]) | *log?[who] | ${repeat(size, (i) => `Thread(id${i})`, " | ")};
assert all: x[critical] <= 1;`;
}

/**
 * Milner's elastic buffer, a linked list of red and blue items, with room for `size` of them.
 * @param {number} size
 */
function elasticBuffer(size) {
  return `def Tail(t) = put?[v].(new n)(t!^cell[v, n] | Tail(n));
def Head(h) = h?[v, n].get![v].Head(n);
def Producer = room?[].(put![red].Producer + put![blue].Producer);
def Consumer = get?[v].(room![] | Consumer);
(new first)(Tail(first) | Head(first)) | Producer | Consumer | ${repeat(size, () => "room![]", " | ")};
assert n: x[cell] <= 1;`;
}

/**
 * Each client sends an ambient with a new name to the server, and opens it once it is back.
 * @param {number} size
 */
function couriers(size) {
  const client = (/** @type {number} */ i) => `client${i}[ <go>
  | !(x).(new k)(k^k${i}[out client${i}.in server.out server.in client${i}.back[out k]]
    | open back.open k.<x>) ]`;
  return `calculus ambients;
server^server[0] | ${repeat(size, client, "\n| ")};
assert server: x[k1] <= 1;`;
}

/**
 * Any number of threads take a ticket, which is a name that is handed out with its successor.
 */
const ticketLock = () => `def Spin(my, nxt) = serving?[s].(serving![s] | [s != my] Spin(my, nxt)
  | [s = my] tau^critical.serving?[t].serving![nxt]);
(new zero)(next![zero] | serving![zero] | *next?[my].(new succ)(next![succ] | Spin(my, succ)));
assert all: x[critical] <= 1;`;

/** The first size only shows that the measurement works. */
export const UNPACKED = [
  { name: "sessions", model: sessions, sizes: [2, 7] },
  { name: "queue lock", model: queueLock, sizes: [2, 6] },
  { name: "elastic buffer", model: elasticBuffer, sizes: [2, 8] },
  { name: "couriers", model: couriers, sizes: [2, 5] },
];

export const ENDLESS = { name: "ticket lock", source: ticketLock() };
