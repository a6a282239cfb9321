import { computed, effect, untracked } from "@preact/signals";
import type { Diagnostic, Iterate, Report, Span } from "pitally";
import { useLayoutEffect, useRef } from "preact/hooks";
import { startAfresh } from "../state/address.ts";
import { frame, outline, pointsByLabel, report, stale, status } from "../state/analysis.ts";
import { isStop } from "../state/copies.ts";
import { onFirstModel } from "../state/firstVisit.ts";
import { fold, pointed, spokenOf } from "../state/view.ts";
import { workspace } from "../state/workspace.ts";
import { lazy } from "../widgets/lazy.tsx";
import { Pane } from "../widgets/Pane.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Some } from "../widgets/Some.tsx";
import { Constants, edit } from "./Constants.tsx";
import { editor } from "./current.ts";
import { Editor } from "./editor.ts";
import { picked } from "./picking.ts";
import { Questions } from "./Questions.tsx";
import { READING, Reading, ReadingButton, ReadingLink } from "./Reading.tsx";
import { announce } from "./renumbering.ts";
import { Welcome } from "./Welcome.tsx";
import "./source.css";

const AsRead = lazy(async () => (await import("./AsRead.tsx")).AsRead);
const showsAsRead = computed(
  () => fold(READING)[0] && (report.value?.notation ?? "pitally") !== "pitally",
);

const diagnostics = computed<Diagnostic[]>(() => {
  if (status.value.kind === "refused") return status.value.diagnostics;
  return stale.value ? [] : (report.value?.diagnostics ?? []);
});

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

function Diagnostics({ select }: { select(span: Span): void }) {
  // The last messages stay while the next are worked out, so that the editor keeps its height.
  const shown = useRef<Diagnostic[]>([]);
  if (status.value.kind !== "analysing") shown.current = diagnostics.value;
  const place = (span: Span) => (
    <button type="button" class="link" onClick={() => select(span)}>
      line {span.line}, column {span.column}
    </button>
  );
  return (
    <div class="diagnostics" aria-live="polite">
      <Some of={shown.current} first={10}>
        {(some) =>
          some.map(({ severity, span, message, help, related }) => (
            <p class={`diagnostic ${severity}`}>
              <strong>{severity}</strong>
              {span.end > 0 && <> at {place(span)}</>}: <Prose>{message}</Prose>
              {related && (
                <span class="hint">
                  <Prose>{related.message}</Prose> ({place(related.span)})
                </span>
              )}
              {help && (
                <span class="hint">
                  <Prose>{help}</Prose> <ReadingLink help={help} />
                </span>
              )}
            </p>
          ))
        }
      </Some>
    </div>
  );
}

export function SourcePane() {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!host.current) return;
    const created = new Editor(host.current, workspace.peek().source, (source, whole) =>
      // The editor cannot be told anything while it is still reporting an edit.
      queueMicrotask(() => (whole ? startAfresh(source) : edit(source))),
    );
    editor.value = created;
    const source = computed(() => workspace.value.source);
    effect(() => created.setText(source.value));
    const notation = computed(() => report.value?.notation ?? "pitally");
    effect(() => created.setNotation(notation.value));
    effect(() => created.setDiagnostics(diagnostics.value));
    effect(() => {
      if (outline.value?.source !== source.value) return;
      const mended = created.setOutline(outline.value, outline.value.source);
      if (mended) untracked(() => announce(mended));
    });
    effect(() => {
      const current = stale.value ? null : report.value;
      created.setVerdicts(current?.assertions ?? []);
      const spans = current && iterate.value ? unreachedSpans(current, iterate.value) : [];
      created.dim(spans, iterate.value?.fixpoint ? "dead" : "unreached");
    });
    effect(() => created.highlight(pointedSpans.value));
    effect(() => {
      const spans = picked.value.map(({ span }) => span);
      queueMicrotask(() => created.showPicked(spans));
    });
  }, []);
  return (
    <Pane name="Source" tools={<ReadingButton />}>
      <Reading />
      <Constants />
      <div class="editor" ref={host} />
      <p id="editor-keys" class="hint editor-keys">
        Tab indents. Escape, then Tab, leaves the editor.
      </p>
      <Questions />
      {showsAsRead.value && <AsRead />}
      <Diagnostics select={(span) => editor.peek()?.select(span)} />
      {onFirstModel.value && <Welcome />}
    </Pane>
  );
}
