// The graph of a small system's states, with the run's way through it and those to violations.

import { Graph, layout } from "@dagrejs/dagre";
import type { Report, State, StateGraph, Transition } from "pitally";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { ask, pointsByLabel } from "../state/analysis.ts";
import { pointsAt } from "../state/view.ts";
import { update } from "../state/workspace.ts";
import { useAnswer } from "../widgets/useAnswer.ts";
import { useWidth } from "../widgets/useWidth.ts";
import { plural, pointTexts } from "../wording.ts";
import { arrowhead } from "./arrows.ts";
import { clipped, Figure, onPress, scaleFor } from "./Figure.tsx";

type Place = { x: number; y: number };

const SIZE = 30;
const MOST_LABELLED = 120;
const MOST_VIOLATIONS = 3;

const pair = (from: number | undefined, to: number | undefined) => `${from} ${to}`;
const stepsAlong = (path: number[]) =>
  path.slice(1).flatMap((to, at) => (to === path[at] ? [] : pair(path[at], to)));
function labelOf(steps: Transition[]): string {
  const actions = [...new Set(steps.map(({ action }) => clipped(action, 16)))];
  return actions.length > 2 ? `${actions[0]}, …` : actions.join(", ");
}

/** The steps between two states, the line that they share, and the place of its label. */
type Route = Partial<Place> & { key: string; steps: Transition[]; points: Place[] };

const LOOP = [
  [-13, -8],
  [-34, -17],
  [-34, 17],
  [-13, 8],
] as const;
const loop = ({ x, y }: Place) => LOOP.map(([dx, dy]) => ({ x: x + dx, y: y + dy }));

const LOOP_WIDTH = 23;
const labelWidth = (steps: Transition[]) => labelOf(steps).length * 6.2;

/** Where the line from the centre of a state to `towards` leaves it. */
function rim({ x, y }: Place, towards: Place): Place {
  const part = (SIZE / 2 + 1) / Math.hypot(towards.x - x, towards.y - y);
  return { x: x + (towards.x - x) * part, y: y + (towards.y - y) * part };
}

function arrange({ states, transitions }: StateGraph) {
  const graph = new Graph();
  const bundles = [...Map.groupBy(transitions, ({ from, to }) => pair(from, to))];
  const labelled = bundles.length <= MOST_LABELLED;
  graph.setGraph({
    nodesep: 24,
    edgesep: 10,
    ranksep: labelled ? 22 : 30,
    marginx: 22,
    marginy: 8,
  });
  for (const number of states.keys()) graph.setNode(`${number}`, { width: SIZE, height: SIZE });
  for (const [key, steps] of bundles) {
    const [from = "", to = ""] = key.split(" ");
    const room = { width: labelled ? labelWidth(steps) : 0, height: 12, labeloffset: 4 };
    if (from !== to) graph.setEdge(from, to, labelled ? room : {});
    // The library's own loops do not touch their node. These go in a margin that the node is given.
    else graph.setNode(from, { width: SIZE + 2 * (LOOP_WIDTH + room.width), height: SIZE });
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const places = states.map((_, number) => graph.node(`${number}`) as Place);
  const edges = bundles.map(([key, steps]): Route => {
    const [from = "", to = ""] = key.split(" ");
    const [start, end] = [graph.node(from) as Place, graph.node(to) as Place];
    if (from === to) {
      const x = start.x - SIZE / 2 - LOOP_WIDTH - labelWidth(steps) / 2;
      return { key, steps, points: loop(start), x, y: start.y };
    }
    const { points, x, y } = graph.edge(from, to) as Partial<Place> & { points: Place[] };
    const bends = points.slice(1, -1);
    const ends = [rim(start, bends[0] ?? end), rim(end, bends.at(-1) ?? start)] as const;
    return { key, steps, x, y, points: [ends[0], ...bends, ends[1]] };
  });
  return { width, height, places, edges, labelled };
}

/** A smooth line by way of the points. */
function curve([first, ...rest]: Place[]): string {
  const bends = rest.map(({ x, y }, position) => {
    const next = rest[position + 1];
    return next ? `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L${x} ${y}`;
  });
  return `M${first?.x} ${first?.y}${bends.join("")}`;
}

/** A violating run, and its way through the graph. */
type Violation = { trace: string[]; path: number[] };

type Props = { graph: StateGraph; violations: Violation[]; trace: string[]; room: number };

function Drawing({ graph, violations, trace, room: pixels }: Props) {
  const scale = scaleFor(pixels);
  const room = pixels / scale;
  const { states, transitions, path } = graph;
  const { width, height, places, edges, labelled } = useMemo(
    () => arrange(graph),
    [JSON.stringify(transitions)],
  );
  const current = useRef<SVGGElement>(null);
  const here = path.at(-1);
  useEffect(() => {
    // The page itself stays: on a phone that would take the step buttons out of reach.
    if (document.documentElement.scrollHeight > innerHeight + 1) return;
    current.current?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [here]);
  const taken = new Set(stepsAlong(path));
  const violating = new Set(violations.flatMap(({ path }) => stepsAlong(path)));
  const leaving = new Set(transitions.map(({ from }) => from));

  const visit = (state: State, number: number) => {
    const steps = trace.slice(0, path.length - 1);
    const violation = violations.find(({ path }) => path.at(-1) === number);
    if (violation) update({ trace: violation.trace });
    else if (state.onward) update({ trace: [...steps, ...state.onward] });
    else if (path.includes(number)) update({ trace: steps.slice(0, path.lastIndexOf(number)) });
    else update({ trace: state.trace });
  };
  const node = (state: State, number: number) => {
    const broken = violations.some(({ path }) => path.at(-1) === number);
    const isStuck = state.stuck.length > 0;
    const kinds = [
      number === here && "current",
      broken && "violating",
      isStuck && "stuck",
      !leaving.has(number) && "final",
    ];
    const threads = state.threads.map((labels) => pointTexts(labels, pointsByLabel.value, " + "));
    for (const position of state.stuck) threads[position] += " (stuck)";
    return (
      // biome-ignore lint/a11y/useSemanticElements: SVG has no button
      <g
        key={number}
        ref={number === here ? current : null}
        class={["state", ...kinds].filter(Boolean).join(" ")}
        transform={`translate(${places[number]?.x} ${places[number]?.y})`}
        role="button"
        tabindex={0}
        aria-label={`State ${number}${broken ? ", which breaks an assertion" : ""}${isStuck ? ", a deadlock" : ""}`}
        aria-current={number === here}
        {...pointsAt(state.threads.flat())}
        onClick={() => visit(state, number)}
        onKeyDown={onPress(() => visit(state, number))}
      >
        <title>{threads.join("\n") || "No thread"}</title>
        <rect
          x={-SIZE / 2}
          y={-SIZE / 2}
          width={SIZE}
          height={SIZE}
          rx={leaving.has(number) ? SIZE / 2 : 2}
        />
        <text y={4}>{broken ? "✗" : isStuck ? "!" : number}</text>
      </g>
    );
  };
  const edge = ({ key, steps, points, x, y = 0 }: Route) => {
    const [tail, tip] = points.slice(-2);
    const kind = violating.has(key) ? "violating" : taken.has(key) ? "ready" : "acts";
    return (
      <g key={key} class={`wire ${kind}`} {...pointsAt(steps.flatMap((step) => step.points))}>
        <title>{steps.map(({ text }) => text).join("\n")}</title>
        <path d={curve(points)} />
        {tail && tip && <path class="head" d={arrowhead(tail, tip)} />}
        {labelled && x !== undefined && (
          <text x={x} y={y + 4}>
            {labelOf(steps)}
          </text>
        )}
      </g>
    );
  };
  return (
    <Figure
      name="states"
      width={Math.max(width, room)}
      height={height}
      scale={scale}
      interactive
      description="The states of the system, and the steps between them."
      caption={`${plural(states.length, "state")}, with calls taken at once. Press one to go there. The run is blue, and a square state has no step.${violations.length > 0 ? " Red leads to a violation, marked ✗." : ""}${states.some(({ stuck }) => stuck.length > 0) ? " A red state with ! is a deadlock: a thread there can never move again." : ""}`}
    >
      <g transform={`translate(${Math.max(0, room - width) / 2} 0)`}>
        {edges.map(edge)}
        {states.map(node)}
      </g>
    </Figure>
  );
}

export function States({ report, trace }: { report: Report; trace: string[] }) {
  const [box, room] = useWidth();
  const graph = useAnswer(() => ask("stateGraph", trace), [trace]);
  const violations = useAnswer(async () => {
    const runs = report.assertions.flatMap(({ run, verdict }) =>
      run && verdict === "violated" ? [run.map(({ id }) => id)] : [],
    );
    const follow = async (trace: string[]) => {
      const answer = await ask("stateGraph", trace);
      return answer ? [{ trace, path: answer.path }] : [];
    };
    return (await Promise.all(runs.slice(0, MOST_VIOLATIONS).map(follow))).flat();
  }, [report]);
  return (
    <div ref={box}>
      {graph && <Drawing graph={graph} violations={violations ?? []} trace={trace} room={room} />}
      {graph === null && (
        <p class="hint">
          This system has too many states to draw, perhaps infinitely many. The graph is drawn for
          up to 120 states and 500 steps. The tables cover every state all the same.
        </p>
      )}
    </div>
  );
}
