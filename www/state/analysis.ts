// The engine's results, which `work.ts` keeps in step with the workspace.

import { computed, effect, signal, untracked } from "@preact/signals";
import type { Decided, Diagnostic, Options, Outline, Progress, Report } from "pitally";
import { InputError } from "pitally";
import { Cancelled, Engine, NotStarted } from "../engine/client.ts";
import type { Answer, Methods } from "../engine/worker.ts";
import { causeOf } from "../wording.ts";
import { among, type Frame, type Session } from "./session.ts";
import { update, workspace } from "./workspace.ts";

type Status =
  | { kind: "analysing" | "searching" | "done" | "stopped" }
  /** The text is at fault, or only a setting. */
  | { kind: "refused" | "misconfigured"; diagnostics: Diagnostic[] }
  | { kind: "crashed" | "unstarted"; cause: string };

/** What is analysed. Its identity changes only with its contents. */
export type Question = { source: string; options: Options };

const OUTDATED_MS = 400;

const source = computed(() => workspace.value.source);
const optionsText = computed(() => JSON.stringify(workspace.value.options));
export const question = computed<Question>(() => ({
  source: source.value,
  options: JSON.parse(optionsText.value),
}));

export const status = signal<Status>({ kind: "analysing" });
/** Whether the work had not ended when the report was made, so that an `unknown` may yet be decided. */
export const unfinished = signal(false);
/** Whether the text was edited a moment ago, and may be in mid-word. */
export const typing = signal(false);
/** The partition that the whole analysis would show, while the tables of another stay on show. */
export const offered = signal<string | null>(null);
export const progress = signal<Progress | null>(null);
/** The verdicts that have come while the work goes on, by the position of their assertion. */
export const early = signal(new Map<number, Decided>());
export const report = signal<Report | null>(null);
/** The labels and names of the last text that could be read. They come before its analysis. */
export const outline = signal<(Outline & { source: string }) | null>(null);
export const frame = signal<Frame | null>(null);
/** The question that the report answers, for as long as the worker holds its analysis. */
export const answered = signal<Question | null>(null);
export const stale = computed(() => answered.value !== question.value);
/** Whether the results have been stale for long enough to look it. Between two keys they do not. */
export const outdated = signal(false);
effect(() => {
  outdated.value = false;
  if (!stale.value) return;
  const timer = setTimeout(() => (outdated.value = true), OUTDATED_MS);
  return () => clearTimeout(timer);
});
export const diagnostics = computed<Diagnostic[]>(() => {
  if (status.value.kind === "refused") return status.value.diagnostics;
  return stale.value ? [] : (report.value?.diagnostics ?? []);
});
export const pointsByLabel = computed(
  () => new Map(report.value?.points.map((point) => [point.label, point])),
);
const classTitles = computed(
  () => new Map(report.value?.classes.map(({ name, title }) => [name, title])),
);
/** What people call a class. For an ambient's, that is not its name. */
export const titleOf = (className: string) => classTitles.value.get(className) ?? className;

/** Resolves once the first results, or the reason that there are none, are painted, or after so long. */
export function afterFirstResults(patienceMs: number): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, patienceMs);
    const forget = effect(() => {
      if (status.value.kind === "analysing") return;
      queueMicrotask(() => forget());
      // A task posted from an animation frame runs once that frame has been painted.
      requestAnimationFrame(() => setTimeout(resolve));
    });
  });
}

/** The analysis whose tables are on show. */
export const session = signal<Session | null>(null);

/** Tells why the work has ended, unless that was on purpose. */
export function fail(error: unknown): void {
  if (error instanceof Cancelled) return;
  unfinished.value &&= stale.peek();
  if (error instanceof InputError) {
    const { diagnostics } = error;
    const readable = outline.peek()?.source === source.peek();
    const placeless = diagnostics.every(({ span }) => span.end === 0);
    status.value = { kind: readable && placeless ? "misconfigured" : "refused", diagnostics };
  } else {
    const kind = error instanceof NotStarted ? "unstarted" : "crashed";
    status.value = { kind, cause: causeOf(error) };
  }
}

const showProgress = (latest: Progress) => {
  progress.value = latest;
  if (latest.decided.length === 0) return;
  early.value = new Map([
    ...early.peek(),
    ...latest.decided.map((one) => [one.assertion, one] as const),
  ]);
};

/** Long work goes to the second, which leaves the tables and the trace usable. */
export const workers = { tables: new Engine(showProgress), search: new Engine(showProgress) };

export function loseSession(error: unknown) {
  if (error instanceof Cancelled) return;
  workers.search.interrupt();
  answered.value = null;
  fail(error);
}

export const wantedIterate = ({ iterates }: Report) => among(iterates, workspace.value.iterate);

/** So long after a frame is shown, it has been painted. */
const AHEAD_MS = 30;
let fetchingFrame = false;

/** Fetches one frame at a time, so that a dragged slider skips those that it has passed. */
async function catchUp() {
  if (fetchingFrame) return;
  fetchingFrame = true;
  while (!stale.value && session.value) {
    const [asked, { iterate, trace }] = [session.value, workspace.value];
    const shown = frame.value;
    if (shown?.iterate.index === among(asked.iterates, iterate) && shown.trace === trace) break;
    try {
      const fetched = await asked.frame(iterate, trace);
      if (asked === session.value) frame.value = fetched;
    } catch (error) {
      if (asked !== session.value) continue;
      loseSession(error);
      break;
    }
  }
  fetchingFrame = false;
}

/** Keeps the frame on the iterate and the trace of the workspace. */
export function followFrame(): void {
  effect(() => {
    if (!stale.value && session.value && workspace.value) untracked(catchUp);
  });
  // The iterates on either side are fetched while the one on show is read.
  effect(() => {
    const [asked, shown] = [session.value, frame.value];
    if (stale.value || !asked || !shown || typing.value) return;
    const near = [1, -1].map((step) => shown.iterate.index + step);
    const timer = setTimeout(() => {
      for (const index of near.filter((index) => index >= 0 && index < asked.iterates)) {
        asked
          .frame(index, shown.trace)
          .catch((error) => asked === session.peek() && loseSession(error));
      }
    }, AHEAD_MS);
    return () => clearTimeout(timer);
  });
}

/** Asks about the current analysis. There is no answer if it has been replaced or lost. */
export async function ask<
  Name extends Exclude<keyof Methods, "analyse" | "tables" | "advance" | "evidence">,
>(method: Name, ...parameters: Parameters<Methods[Name]>): Promise<Answer<Name> | undefined> {
  if (stale.peek()) return undefined;
  try {
    return await workers.tables.call(method, ...parameters);
  } catch (error) {
    if (!(error instanceof InputError)) loseSession(error);
    return undefined;
  }
}

/** Adds random steps to as much of the trace as the model allows. */
export async function extendTrace(seed: number, steps: number): Promise<void> {
  if (!report.value) return;
  const [asked, before] = [session.value, workspace.value.trace];
  const index = wantedIterate(report.value);
  const configuration = await ask("extend", before, index, seed, steps);
  if (!configuration || workspace.value.trace !== before) return;
  const trace = configuration.trace.map((step) => step.id);
  asked?.remember(trace, index, configuration);
  update({ trace });
}
