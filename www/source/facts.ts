// Looks up what an iterate says of the prefix, name or variable at a place in the text.

import type { Binder, Environment, Iterate, Label, Outline, Point, Row, Span } from "pitally";
import { plural } from "../wording.ts";

/** Sentences, in which `backticks` mark the model's words. */
export type Facts = { heading: string; lines: string[] };

export type Knowledge = { outline: Outline; points: Point[]; iterate: Iterate };

const MOST_LINES = 8;

const code = (words: Iterable<string>, between = ", ") =>
  [...words].map((word) => `\`${word}\``).join(between);

function few(lines: string[]): string[] {
  const more = lines.length - MOST_LINES;
  return more > 1 ? [...lines.slice(0, MOST_LINES), `and ${more} more`] : lines;
}

const amount = ({ bounds: { high } }: Row) =>
  high === null ? "Any number of threads" : `At most ${plural(high, "thread")}`;

const occupied = (row: Row) => row.kind === "threads" && row.bounds.high !== 0;

/** A written label stands for its copies too, and that of a replication for three points. */
function pointsOf({ span }: Label, { points }: Knowledge): Point[] {
  return points.filter((point) => point.span.start === span.start && point.span.end === span.end);
}

function environmentsAt(labels: string[], { iterate }: Knowledge): Environment[] {
  const wanted = new Set(labels);
  return iterate.environments.filter(({ point }) => wanted.has(point));
}

function ofPoint(label: Label, known: Knowledge) {
  const labels = pointsOf(label, known).map((point) => point.label);
  const environments = environmentsAt(labels, known);
  const counts = known.iterate.classes.flatMap(({ title, rows }) =>
    rows
      .filter((row) => occupied(row) && labels.includes(row.points[0] ?? ""))
      .map((row) => `${amount(row)} here in each class \`${title}\` (\`${row.counter}\`).`),
  );
  const relations = environments.length === 1 ? (environments[0]?.relations ?? []) : [];
  const lines = [...few(counts), ...(relations.length > 0 ? [`${code(few(relations))}.`] : [])];
  if (labels.length === 0) lines.push("This call is unfolded into its choice.");
  else if (environments.length === 0) {
    lines.push(known.iterate.fixpoint ? "No thread ever gets here." : "No thread is here yet.");
  }
  return { heading: `Point ${label.label}`, lines };
}

function ofVariable(name: string, environments: Environment[]) {
  const bindings = environments.flatMap((environment) => environment.bindings);
  const origins = new Set(
    bindings.flatMap(({ variable, restrictions }) => (variable === name ? restrictions : [])),
  );
  const line = `Holds a name created by ${code(few([...origins]), " or ")}.`;
  return { heading: `Variable \`${name}\``, lines: origins.size > 0 ? [line] : [] };
}

function ofBinder({ name, restriction, free, points }: Binder, known: Knowledge) {
  if (restriction === null) {
    const { heading, lines } = ofVariable(name, environmentsAt(points, known));
    const none = points.length === 0 ? "It is never used." : "No thread holds it.";
    return { heading, lines: lines.length > 0 ? lines : [none] };
  }
  const holders = new Set(
    known.iterate.environments
      .flatMap(({ bindings }) => bindings)
      .filter(
        ({ variable, restrictions }) => variable !== name && restrictions.includes(restriction),
      )
      .map(({ variable }) => variable),
  );
  // The engine lists what the context knows as one more variable.
  const leaks = holders.delete("(known)") ? ["The context may know it."] : [];
  const rows = known.iterate.classes.find((table) => table.name === restriction)?.rows ?? [];
  const textOf = (row: Row) => known.points.find(({ label }) => label === row.points[0])?.text;
  const counts = rows
    .filter(occupied)
    .map((row) => `${amount(row)} at \`${textOf(row)}\` (\`${row.counter}\`).`);
  const travels =
    holders.size > 0 ? `May be held in ${code(few([...holders]))}.` : "No other variable holds it.";
  return {
    heading: `${free ? "Free name" : "Name"} \`${restriction}\``,
    lines: [travels, ...leaks, ...few(counts)],
  };
}

export function factsAt(place: number, word: string, known: Knowledge): Facts[] {
  const here = ({ span }: { span: Span }) => span.start <= place && place < span.end;
  const { labels, binders, mentions } = known.outline;
  const binder = binders.find(here);
  const label = labels.find(here);
  if (label) {
    const environments = environmentsAt(
      pointsOf(label, known).map((point) => point.label),
      known,
    );
    const held = ofVariable(word, environments);
    const namesakes = binders.filter(({ name }) => name === word);
    const own =
      binder ?? (namesakes.length === 1 && namesakes[0]?.restriction ? namesakes[0] : null);
    const named = own ? [ofBinder(own, known)] : held.lines.length > 0 ? [held] : [];
    return [ofPoint(label, known), ...named];
  }
  if (binder) return [ofBinder(binder, known)];
  const mention = mentions.find(here);
  const meant = labels.find((point) => point.label === mention?.label);
  if (mention && meant) {
    const { heading, lines } = ofPoint(meant, known);
    const text = pointsOf(meant, known)[0]?.text;
    return [{ heading: text ? `${heading}: \`${text}\`` : heading, lines }];
  }
  if (mention?.points.length) {
    const covered = labels.filter((point) => mention.points.includes(point.label));
    return covered.slice(0, 3).map((point) => ofPoint(point, known));
  }
  const spelt = binders.filter(({ name }) => name === word);
  return spelt.slice(0, 3).map((each) => ofBinder(each, known));
}
