import {
  type Facet,
  type Range,
  RangeSet,
  type RangeValue,
  StateEffect,
  StateField,
} from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

function areSame<Mark extends RangeValue>(first: RangeSet<Mark>, second: RangeSet<Mark>) {
  if (first.size !== second.size) return false;
  for (
    const one = first.iter(), other = second.iter();
    one.value && other.value;
    one.next(), other.next()
  ) {
    if (one.from !== other.from || one.to !== other.to || !one.value.eq(other.value)) return false;
  }
  return true;
}

/** Marks on the text, which are replaced all at once and follow the edits in between. */
export class Marks<Mark extends RangeValue> {
  readonly #replace = StateEffect.define<RangeSet<Mark>>();
  readonly extension: StateField<RangeSet<Mark>>;

  constructor(facet: Pick<Facet<RangeSet<Mark>, unknown>, "from">) {
    this.extension = StateField.define<RangeSet<Mark>>({
      create: () => RangeSet.empty,
      update: (marks, { effects, changes }) =>
        effects.find((effect) => effect.is(this.#replace))?.value ?? marks.map(changes),
      provide: (field) => facet.from(field),
    });
  }

  show(view: EditorView, marks: Range<Mark>[]): void {
    const next = RangeSet.of(marks, true);
    if (!areSame(view.state.field(this.extension), next)) {
      view.dispatch({ effects: this.#replace.of(next) });
    }
  }
}
