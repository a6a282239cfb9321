// How many panes the window has room for, and which of them show.

import { computed, effect, signal } from "@preact/signals";
import { embedded, type PaneName, view } from "../state/view.ts";

/** The least widths, in `rem`. Smaller type, as in an embedded page, goes wide sooner. */
const TWO_COLUMNS = 47;
const THREE_COLUMNS = 72;

/** One pane at a time, rows in a page that scrolls, or columns that fill the window. */
export const shape = signal<"single" | "rows" | "columns">("columns");

/** In `rem`. */
export const windowHeight = signal(0);

const projector = computed(() => view.value.projector);
const unfolded = computed(() => view.value.panes);

export const shownPanes = computed<readonly PaneName[]>(() =>
  unfolded.value.slice(shape.value === "single" ? -1 : projector.value ? -2 : 0),
);

export function followWindow(): void {
  const root = document.documentElement;
  const measure = () => {
    const rem = Number.parseFloat(getComputedStyle(root).fontSize);
    const width = innerWidth / rem;
    windowHeight.value = innerHeight / rem;
    const wide = projector.peek() || width >= THREE_COLUMNS;
    const latest = width < TWO_COLUMNS ? "single" : wide ? "columns" : "rows";
    root.dataset.shape = latest;
    shape.value = latest;
  };
  root.classList.toggle("embedded", embedded);
  effect(() => {
    root.classList.toggle("projector", projector.value);
    measure();
  });
  addEventListener("resize", measure);
}
