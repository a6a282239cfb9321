// The model in pitally's own notation. Pointing at a piece of either text marks it in the other.

import type { Rewriting, Span } from "pitally";
import { useEffect, useRef } from "preact/hooks";
import { ask, stale } from "../state/analysis.ts";
import { workspace } from "../state/workspace.ts";
import { rewrite } from "../toolbar/rewrite.ts";
import { Action } from "../widgets/Action.tsx";
import { useAnswer } from "../widgets/useAnswer.ts";
import { editor } from "./current.ts";
import { pointerOffset } from "./picks.ts";

/** Past this many, the pieces are plain text. */
const MOST_PIECES = 2000;

function mark(spans: Span[]) {
  if (!stale.peek()) editor.peek()?.highlight(spans);
}

function Pieces({ of: { text, pairs } }: { of: Rewriting }) {
  const box = useRef<HTMLPreElement>(null);
  const offset = stale.value ? null : pointerOffset.value;
  useEffect(() => {
    const piece = box.current?.querySelector<HTMLElement>(".pointed");
    if (!piece || !box.current) return;
    const { scrollTop, clientHeight } = box.current;
    if (piece.offsetTop < scrollTop || piece.offsetTop > scrollTop + clientHeight - 24) {
      box.current.scrollTop = piece.offsetTop - clientHeight / 2;
    }
  }, [offset]);
  let done = 0;
  const pieces = pairs.slice(0, MOST_PIECES).flatMap(({ original, rewritten: { start, end } }) => {
    if (start < done) return [];
    const before = text.slice(done, start);
    done = end;
    const isPointed = offset !== null && original.start <= offset && offset < original.end;
    return [
      before,
      <span
        class={isPointed ? "piece pointed" : "piece"}
        onPointerEnter={() => mark([original])}
        onPointerLeave={() => mark([])}
      >
        {text.slice(start, end)}
      </span>,
    ];
  });
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <pre ref={box} tabIndex={0}>
      {pieces}
      {text.slice(done)}
    </pre>
  );
}

export function AsRead() {
  const { source, options } = workspace.value;
  const rewriting = useAnswer(() => ask("rewrite", source, options, false), []);
  return (
    <section class={stale.value ? "as-read old" : "as-read"} aria-labelledby="as-read-heading">
      <div class="remedy">
        <h3 id="as-read-heading">What was read, in pitally's notation</h3>
        <Action class="link" run={() => rewrite(false)}>
          Edit this instead
        </Action>
      </div>
      {rewriting && <Pieces of={rewriting} />}
    </section>
  );
}
