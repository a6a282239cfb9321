// What the diagram of a π configuration shows: threads, names, and who holds which.

import type { Configuration, Label, Point, Thread } from "pitally";
import { clipped } from "./Figure.tsx";

const MOST_THREADS = 40;
/** A thread that holds more names than this for later shows only those that it acts on. */
const MOST_HELD = 5;
const MOST_LINES = 3;
const LINE_LENGTH = 22;
export const LINE_HEIGHT = 17;
const CHARACTER = 7.9;

export type Node = {
  key: string;
  lines: string[];
  width: number;
  height: number;
  /** Several threads that nothing but their markers tells apart are one node. A name has none. */
  threads: Thread[];
};

export type Edge = {
  thread: string;
  name: string;
  sends: boolean;
  receives: boolean;
  /** Whether a step can take place on it now. */
  ready: boolean;
};

export type Graph = { nodes: Node[]; edges: Edge[]; partial: boolean };

type Texts = { points: Map<string, Point>; labels: Map<string, Label> };

function node(key: string, lines: string[], threads: Thread[]): Node {
  const longest = Math.max(...lines.map((line) => [...line].length));
  const height = lines.length * LINE_HEIGHT + (threads.length > 0 ? 11 : 5);
  return { key, lines, threads, width: Math.max(longest * CHARACTER + 16, height), height };
}

/** A thread is called by its definition, or else by what it does next. */
function linesOf({ points: offers }: Thread, count: number, { points, labels }: Texts): string[] {
  const first = labels.get(offers[0]?.split("@").findLast((part) => !part.includes("=")) ?? "");
  const name = offers.length === 1 && first?.calls ? `${first.calls}…` : first?.definition;
  const actions = offers.slice(0, MOST_LINES).map((label) => points.get(label)?.text ?? label);
  const lines = name ? [name] : actions.map((text, position) => (position ? `+ ${text}` : text));
  return lines.map(
    (line, position) => clipped(line, LINE_LENGTH) + (count > 1 && !position ? ` ×${count}` : ""),
  );
}

export function graphOf(of: Configuration, texts: Texts, everyName: boolean): Graph {
  const likeness = ({ points, environment }: Thread) =>
    JSON.stringify([points, environment.map(({ name }) => name)]);
  const groups = [
    ...Map.groupBy(
      of.threads.filter(({ auxiliary }) => !auxiliary),
      likeness,
    ),
  ];
  const shown = groups.slice(-MOST_THREADS);
  const moving = new Set(of.enabled.flatMap((step) => step.threads));

  const all = shown.flatMap(([key, [thread]]) => {
    if (!thread) return [];
    const edges = [...new Set(thread.environment.map(({ name }) => name))].map((name) => ({
      thread: key,
      name,
      sends: thread.sends.includes(name),
      receives: thread.receives.includes(name),
      ready: moving.has(thread.id),
    }));
    const active = edges.filter(({ sends, receives }) => sends || receives);
    return everyName || edges.length - active.length <= MOST_HELD ? edges : active;
  });
  const byName = [...Map.groupBy(all, ({ name }) => name)];
  const meets = (edge: Edge, other: Edge) =>
    other.ready && ((edge.sends && other.receives) || (edge.receives && other.sends));
  return {
    nodes: [
      ...shown.flatMap(([key, threads]) =>
        threads[0] ? node(key, linesOf(threads[0], threads.length, texts), threads) : [],
      ),
      ...byName.map(([name]) => node(name, [clipped(name, LINE_LENGTH)], [])),
    ],
    edges: byName.flatMap(([, edges]) =>
      edges.map((edge) => ({
        ...edge,
        ready: edge.ready && edges.some((other) => other !== edge && meets(edge, other)),
      })),
    ),
    partial: shown.length < groups.length,
  };
}
