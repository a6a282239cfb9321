// How the engine's values are written, on the page and in exports alike.

import type { Binding, Bounds, Point, Row, Value } from "pitally";

export function plural(count: number, one: string, many = `${one}s`): string {
  // The first call of `toLocaleString` takes as long as a frame.
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${digits} ${count === 1 ? one : many}`;
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function interval({ low, high }: Bounds): string {
  return high === null ? `[${low}, ∞)` : `[${low}, ${high}]`;
}

export function pointTexts(labels: string[], points: Map<string, Point>, between: string): string {
  return labels.map((label) => points.get(label)?.text ?? label).join(between);
}

/** What sets a counter such as `x13:p` apart from `x13`. */
export function proviso({ counter, points }: Pick<Row, "counter" | "points">): string {
  const start = `x${points[0]}:`;
  return counter.startsWith(start)
    ? `anywhere, with the class's name in ${counter.slice(start.length)}`
    : "";
}

/** What a counter counts, in the model's words. */
export function counted(row: Pick<Row, "kind" | "points">, points: Map<string, Point>): string {
  return row.kind === "born" ? "the class exists" : pointTexts(row.points, points, " ↔ ");
}

export function binding({ variable, name }: Value): string {
  return `${variable} ↦ ${name}`;
}

export function origins({ variable, restrictions }: Binding): string {
  return `${variable} ∈ {${restrictions.join(", ")}}`;
}

/** What a model with no title is known by. */
export function firstWords(source: string): string {
  return (/[^\s#].*/.exec(source)?.[0] ?? "An empty model").slice(0, 90);
}
