// Keeps the engine's results in step with the workspace.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type {
  Configuration,
  Diagnostic,
  Iterate,
  Options,
  Outline,
  Progress,
  Report,
} from "pitally";
import { InputError } from "pitally";
import { Cancelled, Engine, NotStarted } from "../engine/client.ts";
import type { Answer, Methods } from "../engine/worker.ts";
import { causeOf } from "../wording.ts";
import { update, workspace } from "./workspace.ts";

type Status =
  | { kind: "analysing" | "searching" | "done" | "stopped" }
  /** The text is at fault, or only a setting. */
  | { kind: "refused" | "misconfigured"; diagnostics: Diagnostic[] }
  | { kind: "crashed" | "unstarted"; cause: string };

/** What is analysed. Its identity changes only with its contents. */
type Question = { source: string; options: Options };

/** An iterate, and where the trace leads, measured against it. */
type Frame = { iterate: Iterate; configuration: Configuration; trace: string[] };

const TYPING_PAUSE_MS = 120;

const source = computed(() => workspace.value.source);
const optionsText = computed(() => JSON.stringify(workspace.value.options));
const question = computed<Question>(() => ({
  source: source.value,
  options: JSON.parse(optionsText.value),
}));

export const status = signal<Status>({ kind: "analysing" });
export const progress = signal<Progress | null>(null);
export const report = signal<Report | null>(null);
/** The labels and names of the last text that could be read. They come before its analysis. */
export const outline = signal<(Outline & { source: string }) | null>(null);
export const frame = signal<Frame | null>(null);
/** The question that the report answers, for as long as the worker holds its analysis. */
export const answered = signal<Question | null>(null);
export const stale = computed(() => answered.value !== question.value);
export const pointsByLabel = computed(
  () => new Map(report.value?.points.map((point) => [point.label, point])),
);
const classTitles = computed(
  () => new Map(report.value?.classes.map(({ name, title }) => [name, title])),
);
/** What people call a class. For an ambient's, that is not its name. */
export const titleOf = (className: string) => classTitles.value.get(className) ?? className;

const showProgress = (latest: Progress) => {
  progress.value = latest;
};
const session = new Engine(showProgress);
// The search can take seconds. In a worker of its own, it leaves the tables and the trace usable.
const searcher = new Engine(showProgress);

/** What the engine has already said of the current analysis, so that nothing is asked twice. */
class Memory {
  readonly iterates = new Map<number, Iterate>();
  readonly #configurations = new WeakMap<string[], Map<number, Configuration>>();

  /** Where this very trace leads, by the iterate that it was measured against. */
  configurations(trace: string[]): Map<number, Configuration> {
    const known = this.#configurations.get(trace) ?? new Map();
    this.#configurations.set(trace, known);
    return known;
  }
}

let memory = new Memory();
let typingPause: ReturnType<typeof setTimeout> | undefined;
let fetchingFrame = false;

function fail(error: unknown) {
  if (error instanceof Cancelled) return;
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

export function wantedIterate({ iterates: count }: Report): number {
  return Math.min(workspace.value.iterate ?? count, count - 1);
}

async function fetchFrame(of: Report): Promise<Frame> {
  const index = wantedIterate(of);
  const { trace } = workspace.value;
  const { iterates } = memory;
  const configurations = memory.configurations(trace);
  const [iterate, configuration] = await Promise.all([
    iterates.get(index) ?? session.call("iterate", index),
    configurations.get(index) ?? session.call("configuration", trace, index),
  ]);
  iterates.set(index, iterate);
  configurations.set(index, configuration);
  return { iterate, configuration, trace };
}

function loseSession(error: unknown) {
  if (error instanceof Cancelled) return;
  searcher.interrupt();
  answered.value = null;
  fail(error);
}

/** Fetches one frame at a time, so that a dragged slider skips those that it has passed. */
async function catchUp() {
  if (fetchingFrame) return;
  fetchingFrame = true;
  try {
    while (
      !stale.value &&
      report.value &&
      (frame.value?.iterate.index !== wantedIterate(report.value) ||
        frame.value.trace !== workspace.value.trace)
    ) {
      frame.value = await fetchFrame(report.value);
    }
  } catch (error) {
    loseSession(error);
  } finally {
    fetchingFrame = false;
  }
}

async function search({ source, options }: Question) {
  try {
    await searcher.call("analyse", source, options);
    for (let more = true; more && status.value.kind === "searching"; ) {
      const latest = await searcher.call("advance");
      more = latest.more;
      batch(() => {
        report.value = latest.report;
        if (!latest.more) status.value = { kind: "done" };
      });
    }
  } catch (error) {
    fail(error);
  }
}

/** An empty editor is a fresh start rather than a mistake. */
function clear() {
  batch(() => {
    outline.value = null;
    report.value = null;
    frame.value = null;
    status.value = { kind: "done" };
  });
}

async function analyse(asked: Question) {
  if (asked.source.trim() === "") return clear();
  try {
    memory = new Memory();
    const read = await session.call("outline", asked.source, asked.options);
    outline.value = { ...read, source: asked.source };
    // The editor may have answered the outline with an edit of its own.
    await Promise.resolve();
    if (asked !== question.peek()) return;
    const first = await session.call("analyse", asked.source, asked.options);
    const firstFrame = await fetchFrame(first);
    // With no assertion, the search asks by itself whether the system can deadlock.
    const undecided =
      first.assertions.length === 0 ||
      first.assertions.some(({ verdict }) => verdict === "unknown");
    batch(() => {
      report.value = first;
      frame.value = firstFrame;
      answered.value = asked;
      progress.value = null;
      status.value = { kind: undecided ? "searching" : "done" };
    });
    if (undecided) await search(asked);
  } catch (error) {
    loseSession(error);
  }
}

/** Ends the work under way, and analyses the workspace after a pause. */
export function restart(pauseMs = 0): void {
  clearTimeout(typingPause);
  session.interrupt();
  searcher.interrupt();
  batch(() => {
    answered.value = null;
    progress.value = null;
    status.value = { kind: "analysing" };
  });
  typingPause = setTimeout(() => analyse(question.value), pauseMs);
}

export function stop(): void {
  clearTimeout(typingPause);
  searcher.interrupt();
  if (stale.value) session.interrupt();
  status.value = { kind: "stopped" };
}

/** Asks about the current analysis. There is no answer if it has been replaced or lost. */
export async function ask<Name extends Exclude<keyof Methods, "analyse" | "advance" | "evidence">>(
  method: Name,
  ...parameters: Parameters<Methods[Name]>
): Promise<Answer<Name> | undefined> {
  if (stale.peek()) return undefined;
  try {
    return await session.call(method, ...parameters);
  } catch (error) {
    if (!(error instanceof InputError)) loseSession(error);
    return undefined;
  }
}

/** Adds random steps to as much of the trace as the model allows. */
export async function extendTrace(seed: number, steps: number): Promise<void> {
  if (!report.value) return;
  const before = workspace.value.trace;
  const index = wantedIterate(report.value);
  const configuration = await ask("extend", before, index, seed, steps);
  if (!configuration || workspace.value.trace !== before) return;
  const trace = configuration.trace.map((step) => step.id);
  memory.configurations(trace).set(index, configuration);
  update({ trace });
}

export function followWorkspace(): void {
  let previous = "";
  effect(() => {
    const asked = question.value;
    const typed = previous !== "" && previous !== asked.source;
    previous = asked.source;
    untracked(() => restart(typed ? TYPING_PAUSE_MS : 0));
  });
  const wanted = computed(() => !stale.value && workspace.value);
  effect(() => {
    if (wanted.value) untracked(catchUp);
  });
}
