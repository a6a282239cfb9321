import { computed } from "@preact/signals";
import type { Diagnostic, Span } from "pitally";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { afterFirstResults, diagnostics, report, status } from "../state/analysis.ts";
import { onFirstModel } from "../state/firstVisit.ts";
import { fold } from "../state/view.ts";
import { workspace } from "../state/workspace.ts";
import { lazy, Unfetched } from "../widgets/lazy.tsx";
import { Pane } from "../widgets/Pane.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Some } from "../widgets/Some.tsx";
import { Constants } from "./Constants.tsx";
import { editor } from "./current.ts";
import { Questions } from "./Questions.tsx";
import { READING, Reading, ReadingButton, ReadingLink } from "./Reading.tsx";
import { Welcome } from "./Welcome.tsx";
import "./source.css";

/** The editor is most of the page's code, so the first verdict goes first, if it comes this soon. */
const EDITOR_PATIENCE_MS = 400;
const MOST_PLAIN_LINES = 60;

const AsRead = lazy(async () => (await import("./AsRead.tsx")).AsRead);
const showsAsRead = computed(
  () => fold(READING)[0] && (report.value?.notation ?? "pitally") !== "pitally",
);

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

/** The start of the text, where the editor will put it. */
function PlainText() {
  const lines = workspace.value.source
    .slice(0, 200 * MOST_PLAIN_LINES)
    .split("\n", MOST_PLAIN_LINES);
  return (
    <div class="plain-text">
      {lines.map((line) => (
        <p>{line}</p>
      ))}
    </div>
  );
}

function EditorHost() {
  const host = useRef<HTMLDivElement>(null);
  const [unfetched, setUnfetched] = useState(false);
  useLayoutEffect(() => {
    afterFirstResults(EDITOR_PATIENCE_MS)
      .then(() => import("./connect.ts"))
      .then(
        ({ connectEditor }) => {
          editor.value = host.current && connectEditor(host.current);
        },
        () => setUnfetched(true),
      );
  }, []);
  return (
    <>
      <div class="editor" ref={host}>
        {!editor.value && <PlainText />}
      </div>
      {unfetched && <Unfetched />}
    </>
  );
}

export function SourcePane() {
  return (
    <Pane name="Source" tools={<ReadingButton />}>
      <Reading />
      <Constants />
      <EditorHost />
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
