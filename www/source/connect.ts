// Keeps the editor in step with the workspace and the results.

import { computed, effect, untracked } from "@preact/signals";
import type { Iterate, Report, Span } from "pitally";
import { startAfresh } from "../state/address.ts";
import {
  diagnostics,
  frame,
  outline,
  pointsByLabel,
  report,
  stale,
  typing,
} from "../state/analysis.ts";
import { isStop } from "../state/copies.ts";
import { pointed, spokenOf } from "../state/view.ts";
import { workspace } from "../state/workspace.ts";
import { verdicts } from "../verdicts/standing.ts";
import { edit } from "./Constants.tsx";
import { Editor } from "./editor.ts";
import { picked } from "./picks.ts";
import { announce } from "./renumbering.ts";

/** With more points than this, the tables are painted first and the text is dimmed a moment later. */
const MANY_POINTS = 300;
const DIMMING_DELAY_MS = 80;

const pointedSpans = computed(() =>
  stale.value
    ? []
    : (pointed.value || spokenOf.value)
        .split(" ")
        .flatMap((label) => pointsByLabel.value.get(label)?.span ?? []),
);

/** The text that no thread of the iterate on screen reaches. A point shares its text with its copies. */
function unreachedSpans({ points }: Report, { environments }: Iterate): Span[] {
  const labels = new Set(environments.map(({ point }) => point));
  const sharing = Map.groupBy(
    points.filter(({ label }) => !isStop(label)),
    ({ span }) => `${span.start} ${span.end}`,
  );
  return [...sharing.values()].flatMap((copies) =>
    copies.some(({ label }) => labels.has(label)) ? [] : (copies[0]?.span ?? []),
  );
}

const iterate = computed(() => frame.value?.iterate);

/** The marks then stay, and follow the edit, so that they do not flash at each key. */
const betweenKeys = computed(() => stale.value && typing.value);

export function connectEditor(host: HTMLElement): Editor {
  const created = new Editor(host, workspace.peek().source, (source, whole) =>
    // The editor cannot be told anything while it is still reporting an edit.
    queueMicrotask(() => (whole ? startAfresh(source) : edit(source))),
  );
  const source = computed(() => workspace.value.source);
  effect(() => created.setText(source.value));
  const notation = computed(() => report.value?.notation ?? "pitally");
  effect(() => created.setNotation(notation.value));
  effect(() => {
    if (!betweenKeys.value) created.setDiagnostics(diagnostics.value);
  });
  effect(() => {
    if (outline.value?.source !== source.value) return;
    const mended = created.setOutline(outline.value, outline.value.source);
    if (mended) untracked(() => announce(mended));
  });
  effect(() => {
    if (betweenKeys.value) return;
    const standing = stale.value ? [] : verdicts.value.assertions;
    created.setVerdicts(standing.flatMap(({ of, state }) => (state === "open" ? [] : of)));
  });
  effect(() => {
    if (betweenKeys.value) return;
    const current = stale.value ? null : report.value;
    const shown = iterate.value;
    const dim = () =>
      created.dim(
        current && shown ? unreachedSpans(current, shown) : [],
        shown?.fixpoint ? "dead" : "unreached",
      );
    if (!current || current.points.length <= MANY_POINTS) return dim();
    const timer = setTimeout(dim, DIMMING_DELAY_MS);
    return () => clearTimeout(timer);
  });
  effect(() => created.highlight(pointedSpans.value));
  effect(() => {
    const spans = picked.value.map(({ span }) => span);
    queueMicrotask(() => created.showPicked(spans));
  });
  return created;
}
