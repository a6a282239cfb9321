// A run as a message sequence chart: one lifeline for each actor, and time going down.

import type { Configuration, Event, Report, Step } from "pitally";
import { pointsAt, spot } from "../state/view.ts";
import { useWidth } from "../widgets/useWidth.ts";
import { arrowhead } from "./arrows.ts";
import { clipped, Figure, scaleFor } from "./Figure.tsx";
import "./chart.css";

const CONTEXT = -1;
const CHARACTER = 7.3;
const NARROWEST = 88;
const HEADING = 28;
const ROW = 34;
/** The pixels of the pane that its padding and the zoom buttons take. */
const MARGINS = 56;
const MOST_EVENTS = 100;
const LONGEST_TEXT = 70;

type Row = { step: Step; event: Event; number: number };

/** The receiver, then the sender. */
function ends({ kind, actors }: Event): number[] {
  const ids = actors.map(({ id }) => id);
  if (kind === "given") return [...ids, CONTEXT];
  return kind === "taken" ? [CONTEXT, ...ids] : ids;
}

/** An output that is all that its thread does needs no lifeline: the context just learns it. */
function announced(rows: Row[]): Row[] {
  const parts = Map.groupBy(
    rows.flatMap(({ event }) => event.actors),
    ({ id }) => id,
  );
  return rows.map((row) => {
    const {
      kind,
      actors: [actor],
    } = row.event;
    const isAlone =
      kind === "taken" && actor?.title.includes("![") && parts.get(actor.id)?.length === 1;
    return isAlone ? { ...row, event: { ...row.event, actors: [] } } : row;
  });
}

/** The context stands in the middle, since every message goes through it. */
function columnsOf(rows: Row[]): [id: number, title: string][] {
  const actors = rows.flatMap(({ event }) => event.actors);
  const columns = [...new Map(actors.map(({ id, title }) => [id, title]))];
  if (!rows.some(({ event }) => ends(event).includes(CONTEXT))) return columns;
  return columns.toSpliced(Math.ceil(columns.length / 2), 0, [CONTEXT, "context"]);
}

/** The channel of all the messages, if they have but one. */
function onlyChannel(rows: Row[]): string | undefined {
  const messages = rows.filter(({ event }) => event.kind !== "fact");
  const [first, ...others] = new Set(messages.map(({ event }) => event.text.split("![")[0]));
  return others.length === 0 ? first : undefined;
}

export function Chart({ of, report }: { of: Configuration; report: Report }) {
  const [holder, pixels] = useWidth();
  const all = of.trace.flatMap((step, at) =>
    step.event ? { step, event: step.event, number: at + 1 } : [],
  );
  const rows = announced(all.slice(-MOST_EVENTS));
  const [columns, channel] = [columnsOf(rows), onlyChannel(rows)];
  const textOf = ({ kind, text, actors }: Event) =>
    (actors.length === 0 ? "learns " : "") +
    clipped(
      channel && kind !== "fact" ? text.slice(channel.length + 2, -1) || "[]" : text,
      LONGEST_TEXT,
    );
  const breaches = of.violated.map((position) =>
    clipped(`✗ ${report.assertions[position]?.text}`, LONGEST_TEXT),
  );
  const extent = (text: string) => [...text].length * CHARACTER + 12;
  const height = HEADING + (rows.length + breaches.length) * ROW + 16;
  // It is enlarged only as far as the whole run stays in sight.
  const room = (holder.current?.parentElement?.clientHeight ?? 0) - MARGINS;
  const scale = Math.max(1, Math.min(scaleFor(pixels), room / height));
  const texts = [...rows.map(({ event }) => textOf(event)), ...breaches];
  const width = Math.max(
    pixels / scale,
    columns.length * NARROWEST,
    ...texts.map((text) => extent(text) + 4),
  );
  const pitch = width / columns.length;
  const x = (id: number | undefined) => (columns.findIndex(([own]) => own === id) + 0.5) * pitch;
  const within = (middle: number, text: string) =>
    Math.max(extent(text) / 2 + 2, Math.min(width - extent(text) / 2 - 2, middle));
  const y = (position: number) => HEADING + (position + 1) * ROW;

  const note = (text: string, middle: number, level: number) => (
    <g transform={`translate(${within(middle, text)} ${level})`}>
      <rect x={-extent(text) / 2} y={-20} width={extent(text)} height={22} rx={4} />
      <text y={-5}>{text}</text>
    </g>
  );
  const draw = ({ step, event, number }: Row, position: number) => {
    const [to, from] = ends(event).map(x);
    const [text, level] = [textOf(event), y(position)];
    const [tail, tip] = [
      { x: from === to ? (to ?? 0) + 36 : (from ?? 0), y: level },
      { x: to ?? 0, y: level },
    ];
    return (
      <g
        key={number}
        class={`event ${from === undefined ? "note" : `wire ${event.kind}`}`}
        {...pointsAt(step.points)}
        {...spot(`step ${number} of the run`)}
      >
        <title>{`Step ${number}: ${step.text}`}</title>
        {from === undefined ? (
          note(text, tip.x, level)
        ) : (
          <>
            <path d={`M${tail.x} ${level}H${tip.x}`} />
            <path class="head" d={arrowhead(tail, tip)} />
            <text x={within((tail.x + tip.x) / 2, text)} y={level - 7}>
              {text}
            </text>
          </>
        )}
      </g>
    );
  };
  const lifeline = ([id, title]: [number, string]) => {
    const text = clipped(title, Math.floor((pitch - 16) / CHARACTER));
    return (
      <g key={id} class={id === CONTEXT ? "lifeline outsider" : "lifeline"}>
        <title>{title}</title>
        <path d={`M${x(id)} ${HEADING - 2}V${y(rows.length - 1) + 12}`} />
        {note(text, x(id), HEADING - 4)}
      </g>
    );
  };
  const remarks = [
    channel && `Every message is on ${channel}.`,
    rows.some(({ event }) => event.kind === "given") && "Blue arrows come from the context.",
    all.length > rows.length && `Only the last ${MOST_EVENTS} events are drawn.`,
  ];
  return (
    <div ref={holder}>
      {rows.length === 0 ? (
        <p class="hint">
          The messages of the run are drawn here. Take some steps, or load a run from Verdicts.
        </p>
      ) : (
        <Figure
          name="chart"
          width={width}
          height={height}
          scale={scale}
          interactive
          description="The messages of the run, from top to bottom. History lists the same as text."
          caption={remarks.filter(Boolean).join(" ")}
        >
          {columns.map(lifeline)}
          {rows.map(draw)}
          {breaches.map((text, position) => (
            <g class="event broken">{note(text, width / 2, y(rows.length + position) + 6)}</g>
          ))}
        </Figure>
      )}
    </div>
  );
}
