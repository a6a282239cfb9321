import { history, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { diagnosticCount, setDiagnostics } from "@codemirror/lint";
import { Compartment, StateEffect, Transaction } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  gutterLineClass,
  highlightSpecialChars,
  lineNumbers,
  placeholder,
  type ViewUpdate,
} from "@codemirror/view";
import type { AssertionReport, Diagnostic, Notation, Outline, Span } from "pitally";
import { Anchors } from "./anchors.ts";
import { inlineLabels, lints, marksOn, rangeOf, verdictMarkers } from "./annotations.ts";
import { hover } from "./hover.tsx";
import { keys } from "./keys.ts";
import { language } from "./language.ts";
import { Marks } from "./marks.ts";
import { picking } from "./picking.ts";

/** An edit that replaces this much of the text starts another model. */
const WHOLE = 0.9;

function replacesWhole({ changes, startState: { doc, selection }, transactions }: ViewUpdate) {
  let removed = 0;
  changes.iterChangedRanges((from, to) => {
    removed += to - from;
  });
  // The editor leaves out of a change what the new text has in common with the old.
  const entered = transactions.some((edit) => edit.isUserEvent("input.type"));
  const selected = entered ? selection.main.to - selection.main.from : 0;
  return doc.length > 0 && Math.max(removed, selected) >= WHOLE * doc.length;
}

/** The text editor. */
export class Editor {
  readonly #view: EditorView;
  readonly #pointed = new Marks<Decoration>(EditorView.decorations);
  readonly #picked = new Marks<Decoration>(EditorView.decorations);
  readonly #dimmed = new Marks<Decoration>(EditorView.decorations);
  readonly #labels = new Marks<Decoration>(EditorView.decorations);
  readonly #spot = new Marks<Decoration>(EditorView.decorations);
  readonly #verdicts = new Marks(gutterLineClass);
  readonly #language = new Compartment();
  #anchors = new Anchors();
  #text: string;

  constructor(parent: HTMLElement, text: string, onEdit: (text: string, whole: boolean) => void) {
    this.#text = text;
    this.#view = new EditorView({
      parent,
      doc: text,
      extensions: [
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        this.#language.of(language("pitally")),
        bracketMatching({ brackets: "()[]{}⟨⟩" }),
        hover,
        picking,
        placeholder("Paste a term, such as  (new a)(a![] | a?[])"),
        keys,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({
          "aria-label": "Model",
          "aria-describedby": "editor-keys",
          tabindex: "0",
        }),
        // A dropped file is opened by the page, which knows its encoding, and not inserted.
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
        [this.#pointed, this.#picked, this.#dimmed, this.#labels, this.#spot, this.#verdicts].map(
          (marks) => marks.extension,
        ),
        EditorView.updateListener.of((update) => {
          if (!update.docChanged) return;
          const whole = replacesWhole(update);
          if (whole) this.#anchors = new Anchors();
          else this.#anchors.map(update.changes);
          const edited = update.state.doc.toString();
          if (edited === this.#text) return;
          this.#text = edited;
          onEdit(edited, whole);
        }),
      ],
    });
    // Without them the editor still works.
    import("./completion.ts").then(
      ({ assistance }) => this.#view.dispatch({ effects: StateEffect.appendConfig.of(assistance) }),
      () => {},
    );
  }

  get #doc() {
    return this.#view.state.doc;
  }

  /** Shows another text, as an undo step of its own. One that only adds to the end keeps its marks. */
  setText(text: string): void {
    if (text === this.#text) return;
    const from = this.#text !== "" && text.startsWith(this.#text) ? this.#text.length : 0;
    this.#text = text;
    this.#view.dispatch({
      changes: { from, to: this.#doc.length, insert: text.slice(from) },
      selection: { anchor: from > 0 ? text.length : 0 },
      annotations: isolateHistory.of("full"),
    });
    const scroller = this.#view.scrollDOM;
    scroller.scrollTop = from > 0 ? scroller.scrollHeight : 0;
  }

  /** Numbers the points of this text, and keeps the assertions on theirs. */
  setOutline(outline: Outline, text: string): ReturnType<Anchors["settle"]> | undefined {
    if (text !== this.#text) return;
    this.#labels.show(this.#view, inlineLabels(outline.labels, this.#doc));
    const mended = this.#anchors.settle(outline, this.#doc);
    // No undo step: undoing the edit that caused it renumbers the points back, and these with them.
    const annotations = Transaction.addToHistory.of(false);
    if (mended.renumberings.length > 0)
      this.#view.dispatch({ changes: mended.renumberings, annotations });
    return mended;
  }

  setNotation(notation: Notation): void {
    this.#view.dispatch({ effects: this.#language.reconfigure(language(notation)) });
  }

  setDiagnostics(diagnostics: Diagnostic[]): void {
    if (diagnostics.length + diagnosticCount(this.#view.state) === 0) return;
    this.#view.dispatch(setDiagnostics(this.#view.state, lints(diagnostics, this.#doc)));
  }

  setVerdicts(assertions: AssertionReport[]): void {
    this.#verdicts.show(this.#view, verdictMarkers(assertions, this.#doc));
  }

  dim(spans: Span[], why: "dead" | "unreached"): void {
    this.#dimmed.show(this.#view, marksOn(spans, why, this.#doc));
  }

  showPicked(spans: Span[]): void {
    this.#picked.show(this.#view, marksOn(spans, "picked", this.#doc));
  }

  replace(span: Span, insert: string): void {
    this.#view.dispatch({ changes: { ...rangeOf(span, this.#doc), insert } });
  }

  highlight(spans: Span[]): void {
    const marks = marksOn(spans, "pointed", this.#doc);
    this.#pointed.show(this.#view, marks);
    if (!marks[0]) return;
    const { from } = marks[0];
    const scroller = this.#view.scrollDOM;
    const place = () => this.#view.lineBlockAt(Math.min(from, this.#doc.length));
    const { top, bottom } = place();
    if (top >= scroller.scrollTop && bottom <= scroller.scrollTop + scroller.clientHeight) return;
    // Only the editor scrolls: moving the page would take the pointer off what it points at.
    const centre = () => {
      scroller.scrollTop = place().top - scroller.clientHeight / 2;
    };
    centre();
    // The place of a line is a guess until the editor has drawn it.
    requestAnimationFrame(() => setTimeout(centre));
  }

  focus(): void {
    this.#view.focus();
  }

  /** The number of the first line in view. */
  topLine(): number {
    const { scrollTop } = this.#view.scrollDOM;
    return this.#doc.lineAt(this.#view.lineBlockAtHeight(scrollTop).from).number;
  }

  #startOf(line: number): number {
    return this.#doc.line(Math.max(1, Math.min(line, this.#doc.lines))).from;
  }

  scrollToLine(line: number, y: "start" | "nearest"): void {
    this.#view.dispatch({ effects: EditorView.scrollIntoView(this.#startOf(line), { y }) });
  }

  /** Gives one line, or none, the `data-spot` by which a tour points at it. */
  nameLine(spot?: { name: string; line: number }): void {
    const mark = Decoration.line({ attributes: { "data-spot": spot?.name ?? "" } });
    this.#spot.show(this.#view, spot ? [mark.range(this.#startOf(spot.line))] : []);
  }

  select(span: Span): void {
    const { from, to } = rangeOf(span, this.#doc);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }
}
