// What the editor shows in and beside the text, without changing it.

import type { Diagnostic as Lint } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { Decoration, GutterMarker, WidgetType } from "@codemirror/view";
import type { AssertionReport, Diagnostic, Label, Span, Verdict } from "pitally";

export function rangeOf({ start, end }: Span, { length }: Text) {
  return { from: Math.min(start, length), to: Math.min(end, length) };
}

export function marksOn(spans: Span[], className: string, doc: Text) {
  const mark = Decoration.mark({ class: className });
  const ranges = spans.map((span) => rangeOf(span, doc)).filter(({ from, to }) => from < to);
  return ranges.map(({ from, to }) => mark.range(from, to));
}

/** Its text comes from the style sheet, so that it is never copied, found or read as the model's. */
class InlineLabel extends WidgetType {
  readonly label: string;

  constructor(label: string) {
    super();
    this.label = label;
  }

  override eq(other: InlineLabel) {
    return other.label === this.label;
  }

  toDOM() {
    const element = document.createElement("span");
    element.className = "inline-label";
    element.dataset.label = this.label;
    return element;
  }

  override ignoreEvent() {
    return false;
  }
}

export function inlineLabels(labels: Label[], doc: Text) {
  return labels
    .filter(({ written }) => !written)
    .map(({ label, span }) =>
      Decoration.widget({ widget: new InlineLabel(label), side: -1 }).range(rangeOf(span, doc).to),
    );
}

class VerdictMarker extends GutterMarker {
  constructor(verdict: Verdict) {
    super();
    this.elementClass = `line-${verdict}`;
  }

  override eq(other: VerdictMarker) {
    return other.elementClass === this.elementClass;
  }
}

export function verdictMarkers(assertions: AssertionReport[], doc: Text) {
  return assertions.map(({ verdict, span }) =>
    new VerdictMarker(verdict).range(doc.lineAt(rangeOf(span, doc).from).from),
  );
}

export function lints(diagnostics: Diagnostic[], doc: Text): Lint[] {
  const text = doc.toString();
  return diagnostics.flatMap(({ span, severity, message, help }) => {
    if (severity === "notice" || span.end === 0) return [];
    const said = (help ? `${message}\n${help}` : message).replaceAll("`", "");
    const lint = { severity, message: said, markClass: `flagged ${severity}` };
    const { from, to } = rangeOf(span, doc);
    if (text.slice(from, to).trim()) return { ...lint, from, to };
    // Where something is missing, the mark goes on the last character before the gap.
    const before = text.slice(0, from).trimEnd();
    const last = [...before.slice(-2)].at(-1);
    return last ? { ...lint, from: before.length - last.length, to: before.length } : [];
  });
}
