// What is open and chosen on screen. Links keep all of it but what is under the pointer.

import { batch, computed, signal } from "@preact/signals";
import type { ConcreteClass } from "pitally";

export const embedded = new URLSearchParams(location.search).has("embed");

export const PANES = ["source", "verdicts", "analysis", "trace"] as const;
export const ITERATE_TABS = ["classes", "environments", "steps", "overview"] as const;
export const RUN_TABS = [
  "term",
  "threads",
  "diagram",
  "chart",
  "context",
  "states",
  "history",
  "waits",
] as const;

export type PaneName = (typeof PANES)[number];

export type View = {
  iterateTab: (typeof ITERATE_TABS)[number];
  /** `null` leaves it to the model's calculus and notation. */
  configurationTab: (typeof RUN_TABS)[number] | null;
  settings: boolean;
  /** The partition whose tables stay on show, though the whole analysis would choose another. */
  partition: string | null;
  /** Tables opened or closed by hand, by class. */
  tables: ReadonlyMap<string, boolean>;
  /** Whatever else was opened or closed by hand, by the name that it gave itself. */
  folds: ReadonlyMap<string, boolean>;
  /** The concrete class whose counts stand beside its table. */
  concreteClass: string | null;
  plot: { className: string; counter: string } | null;
  /** Which of the widened bounds is drawn, as `counter in class`. */
  widened: string | null;
  /** The abstract step whose cases are shown, by the labels of its points. */
  step: string | null;
  /** The position of the assertion whose reasons are shown. */
  why: number | null;
  /** The panes that are not folded. The one that was last asked for comes last. */
  panes: readonly PaneName[];
  projector: boolean;
  /** The seed of random steps. */
  seed: number;
  lesson: string | null;
  /** The place in the lesson, or else in the workspace's tour. */
  stop: number;
  /** The pane that a stop of a tour speaks of. */
  focus: PaneName | null;
  /** The row or the line that it points at, by its `data-spot`. */
  spot: string | null;
  /** What its author had at the top of each pane that was scrolled, named in the same way. */
  scrolled: readonly string[];
};

export const INITIAL_VIEW: View = {
  iterateTab: "classes",
  configurationTab: null,
  settings: false,
  partition: null,
  tables: new Map(),
  folds: new Map(),
  concreteClass: null,
  plot: null,
  widened: null,
  step: null,
  why: null,
  panes: ["trace", "verdicts", "analysis", "source"],
  projector: false,
  seed: 1,
  lesson: null,
  stop: 0,
  focus: null,
  spot: null,
  scrolled: [],
};

export const view = signal(INITIAL_VIEW);

export function setView(change: Partial<View>): void {
  view.value = { ...view.peek(), ...change };
}

export function setTableOpen(className: string, open: boolean): void {
  setView({ tables: new Map(view.peek().tables).set(className, open) });
}

/** Whether something is open, and how to change that. */
export function fold(name: string, initially = false): [open: boolean, toggle: () => void] {
  const open = view.value.folds.get(name) ?? initially;
  return [open, () => setView({ folds: new Map(view.peek().folds).set(name, !open) })];
}

export const DETAILS = "every detail";
/** Whether history counters, the encoding of `*P` and identity environments were asked for. */
export const detailed = computed(() => view.value.folds.get(DETAILS) ?? false);

/** Unfolds a pane. Where only one or two fit, it takes the place of the oldest. */
export function showPane(pane: PaneName): void {
  const { panes } = view.peek();
  if (panes.at(-1) !== pane) setView({ panes: [...panes.filter((other) => other !== pane), pane] });
}

/** How the panes stand when another model is opened: all unfolded, but on a projector. */
export function freshLayout(): Partial<View> {
  const { projector, panes } = view.peek();
  return projector ? { projector, panes } : {};
}

/** Puts the counts of a concrete class beside the bounds of its table. */
export function chooseClass(concrete: ConcreteClass): void {
  batch(() => {
    setView({ concreteClass: concrete.name, iterateTab: "classes" });
    showPane("analysis");
    setTableOpen(concrete.class, true);
  });
}

/** The labels under the pointer or the focus, separated by spaces. */
export const pointed = signal("");
/** The same, for those that a lesson speaks of. */
export const spokenOf = signal("");

/** Spread on an element, makes pointing at it highlight these program points in the source. */
export const pointsAt = (labels: string[]) => ({ "data-points": labels.join(" ") });

/** Spread on an element, gives it the name by which a tour points at it. */
export const spot = (name: string) => ({ "data-spot": name });

export function followPointer(): void {
  const point = ({ target }: Event) => {
    const holder = target instanceof Element ? target.closest("[data-points]") : null;
    pointed.value = holder?.getAttribute("data-points") ?? "";
  };
  addEventListener("pointerover", point);
  addEventListener("focusin", point);
}
