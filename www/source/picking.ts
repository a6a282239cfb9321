// Turns the pointer and the selection in the editor into picks.

import { EditorView } from "@codemirror/view";
import type { Label, Outline } from "pitally";
import { outline } from "../state/analysis.ts";
import { dropPicks, type Pick, pairing, picked, pointerOffset } from "./picks.ts";

function picksIn({ state }: EditorView, { labels, binders }: Outline): Pick[] {
  const { from, to, empty } = state.selection.main;
  const ofLabel = ({ label, span, calls, written }: Label): Pick =>
    calls
      ? { kind: "definition", text: calls, span }
      : { kind: "point", label, written, text: state.sliceDoc(span.start, span.end), span };

  const range = state.wordAt(from);
  const text = range ? state.sliceDoc(range.from, range.to) : "";
  const span = { start: range?.from ?? from, end: range?.to ?? to, line: 0, column: 0 };
  const isWord = span.start === from && span.end === to;
  const namesakes = binders.filter(({ name }) => name === text.replace(/^['ν]/, ""));
  const own = namesakes.find((one) => one.span.start < span.end && span.start < one.span.end);
  const { restriction, name = "" } = own ?? (namesakes.length === 1 ? namesakes[0] : null) ?? {};
  const named: Pick[] = restriction ? [{ kind: "name", text: name, restriction, span }] : [];
  if (isWord && named.length > 0) return named;

  const within = labels.filter(({ span }) => span.start < to + Number(empty) && from < span.end);
  // A point's number is drawn just after it.
  const found =
    within.length > 0 ? within : labels.filter(({ span }) => empty && span.end === from);
  if (found.length > 0) return found.length > 2 ? [] : found.map(ofLabel);
  if (!empty && !isWord) return [];
  const isDefined = labels.some(({ definition }) => definition === text);
  return isDefined ? [{ kind: "definition", text, span }] : named;
}

function pick(view: EditorView) {
  const read = outline.peek();
  const picks = read?.source === view.state.doc.toString() ? picksIn(view, read) : [];
  const [[first], [second]] = [picked.peek(), picks];
  if (!pairing.peek() || !first) picked.value = picks;
  else if (second && second.kind !== "name" && second.span.start !== first.span.start) {
    picked.value = [first, second];
  }
}

/** A click or a selection picks. Typing, or moving the cursor by the keys, drops what was picked. */
export const picking = [
  EditorView.updateListener.of(({ view, state, docChanged, transactions }) => {
    const isUsers = transactions.some((one) => one.isUserEvent("select"));
    if (docChanged) dropPicks();
    else if (isUsers && !view.contentDOM.matches(":active")) {
      if (!state.selection.main.empty) pick(view);
      else if (!pairing.peek()) dropPicks();
    }
  }),
  EditorView.domEventObservers({
    // By then the editor has read where a tap put the cursor.
    click(_, view) {
      const { doc } = view.state;
      setTimeout(() => view.state.doc === doc && pick(view), 30);
    },
    mousemove(event, view) {
      const place = view.posAndSideAtCoords(event);
      pointerOffset.value = place && place.pos - Number(place.assoc < 0);
    },
    mouseleave() {
      pointerOffset.value = null;
    },
  }),
];
