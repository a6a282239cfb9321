// The ways in which the trace moves: by hand, at random, and by itself.

import { batch, effect, signal, untracked } from "@preact/signals";
import type { AssertionReport, Finding, Report, Step } from "pitally";
import { extendTrace, frame, report, stale } from "../state/analysis.ts";
import { setView, view } from "../state/view.ts";
import { update, workspace } from "../state/workspace.ts";

const PLAY_INTERVAL_MS = 1000;

/** The name of the fold that lists the steps that can be taken. */
export const NEXT_STEPS = "next steps";

export const playing = signal(false);
/** The steps that were taken back, for as long as the trace stays where that left it. */
let undone: { from: string[]; ahead: string[] } | undefined;

const idsOf = (steps: Step[]) => steps.map((step) => step.id);
const ahead = () => (undone?.from === workspace.peek().trace ? undone.ahead : []);

function moveAlong(ids: string[], length: number) {
  undone = { from: ids.slice(0, length), ahead: ids.slice(length) };
  update({ trace: undone.from });
}

export const goTo = (steps: Step[]) => update({ trace: idsOf(steps) });
export const wander = (steps: number) => extendTrace(view.peek().seed, steps);

/** Goes back to just after so many of the steps. Playing takes the others again. */
export const rewind = (steps: Step[], length: number) =>
  moveAlong([...idsOf(steps), ...ahead()], length);

/** Puts a whole run in the trace, and gives its picture the room of the tables and the next steps. */
export function loadRun(run: Step[], deadlocks: boolean): void {
  const { panes, projector, folds, configurationTab } = view.peek();
  const chosen = configurationTab === "waits" ? null : configurationTab;
  const hasMessages = report.peek()?.calculus === "pi" && run.some(({ event }) => event);
  const beside = projector ? [] : panes.filter((pane) => pane === "source" || pane === "verdicts");
  batch(() => {
    update({ trace: idsOf(run), iterate: null });
    setView({
      panes: [...beside, "trace"],
      folds: new Map(folds).set(NEXT_STEPS, false),
      configurationTab: deadlocks ? "waits" : (chosen ?? (hasMessages ? "chart" : null)),
    });
  });
  requestAnimationFrame(() => document.querySelector<HTMLElement>(".pane.trace")?.focus());
}

/** The deadlock that these very steps are known to end in, if any. */
export function deadlockAfter({ assertions, findings }: Report, ids: string[]) {
  const steps = ids.join();
  const endsHere = ({ run, deadlock }: AssertionReport | Finding) =>
    deadlock && run && idsOf(run).join() === steps;
  return [...assertions, ...findings].find(endsHere)?.deadlock;
}

/** With a new seed, or the same random run would follow. */
export function reset(): void {
  batch(() => {
    playing.value = false;
    update({ trace: [] });
    setView({ seed: (view.peek().seed + 1) >>> 0 });
  });
}

function advance() {
  const { trace } = workspace.peek();
  const planned = ahead();
  if (stale.peek() || frame.peek()?.configuration.enabledCount === 0) playing.value = false;
  else if (planned.length === 0) wander(1);
  else moveAlong([...trace, ...planned], trace.length + 1);
  if (planned.length === 1) playing.value = false;
}

effect(() => {
  if (!playing.value) return;
  const timer = setInterval(() => untracked(advance), PLAY_INTERVAL_MS);
  return () => clearInterval(timer);
});

effect(() => {
  if (stale.value) playing.value = false;
});
