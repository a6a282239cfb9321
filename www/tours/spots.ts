// The rows and lines that a stop of a tour can point at, or be scrolled to. Each has a name in
// plain words, which links keep: `line 7`, or the `data-spot` of an element.

import { editor } from "../source/current.ts";

export const lineSpot = (line: number) => `line ${line}`;

export function lineOf(spot: string | null): number | undefined {
  const digits = /^line (\d{1,9})$/.exec(spot ?? "")?.[1];
  return digits ? Number(digits) : undefined;
}

/** The name may come from a link, so it is escaped. */
export const selectorOf = (spot: string) => `[data-spot=${CSS.escape(spot) || "none"}]`;

const spotsIn = (scope: ParentNode) => [
  ...scope.querySelectorAll<HTMLElement>(".body [data-spot]"),
];

/** Those of the panes that are unfolded, but for the lines. */
export function spotsOnScreen(): string[] {
  const shown = spotsIn(document).filter((element) => !element.closest(".folded"));
  return shown.flatMap(({ dataset }) => dataset.spot ?? []);
}

/** What is at the top of each pane that is scrolled. */
export function scrolledSpots(): string[] {
  const line = editor.peek()?.topLine() ?? 1;
  const bodies = [...document.querySelectorAll(".pane > .body")].filter(
    (body) => body.scrollTop > 0,
  );
  const tops = bodies.flatMap((body) => {
    const { top } = body.getBoundingClientRect();
    const spots = spotsIn(body);
    const first = spots.find((element) => element.getBoundingClientRect().top >= top - 1);
    return (first ?? spots.at(-1))?.dataset.spot ?? [];
  });
  return line > 1 ? [lineSpot(line), ...tops] : tops;
}

/** So many lines fit in the editor, however small it is. */
const LINES_IN_VIEW = 3;

/** Leaves out a scrolling of the editor that could hide the line that is pointed at. */
export function scrollsKeeping(spot: string | null, scrolled: readonly string[]): string[] {
  const line = lineOf(spot);
  const hides = (top?: number) => line && top && (line < top || line >= top + LINES_IN_VIEW);
  return scrolled.filter((other) => !hides(lineOf(other)));
}

export function scrollToSpot(spot: string): void {
  const line = lineOf(spot);
  const element = document.querySelector(selectorOf(spot));
  const body = element?.closest(".body");
  if (line) editor.peek()?.scrollToLine(line, "start");
  else if (element && body) {
    body.scrollTop += element.getBoundingClientRect().top - body.getBoundingClientRect().top;
  }
}
