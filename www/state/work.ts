// Keeps the engine's results in step with the workspace.
//
// One worker analyses the model under a single partition, and its tables show at once: a preview.
// The other does the whole analysis, and then the search. If that has other tables, the two workers
// change places, unless the preview is being read.

import { batch, computed, effect, untracked } from "@preact/signals";
import type { Report } from "pitally";
import { InputError } from "pitally";
import type { Tables, Wanted } from "../engine/worker.ts";
import { shownPanes } from "../layout/shape.ts";
import {
  answered,
  early,
  fail,
  frame,
  loseSession,
  offered,
  outline,
  progress,
  type Question,
  question,
  report,
  session,
  stale,
  status,
  typing,
  unfinished,
  workers,
} from "./analysis.ts";
import { Session } from "./session.ts";
import { setView, view } from "./view.ts";
import { opening, workspace } from "./workspace.ts";

/** An error waits this long after a key, since the word may not be finished. */
const TYPING_PAUSE_MS = 250;
/** How long a worker may go on with what is no longer wanted, before it is replaced. */
const PATIENCE_MS = 100;
/** The same for the search, while keys are coming. */
const TYPING_PATIENCE_MS = 600;
/** Where a preview would replace the tables of another model, the whole analysis is given this long. */
const PREVIEW_DELAY_MS = 100;
/** A preview of the user's own text counts as being read once it has been on show for so long. */
const READING_MS = 1000;

/** Why the work begins. After `chosen`, only the tables of the whole analysis are wanted. */
type Cause = "edited" | "pasted" | "opened" | "chosen";

/** The timers of the work under way. */
const timers = new Set<ReturnType<typeof setTimeout>>();
/** Shows the error that is held back while the user types. */
let heldError: (() => void) | undefined;
/** The view's partition, as the work under way knows it. */
let kept: string | null = null;
/** The partition that the engine took for this model when none was named. */
let firstPartition: string | undefined;
/** Turns to the tables that are on offer. It is there once the search has ended. */
let takeOffer: (() => Promise<void>) | undefined;

function after(ms: number, action: () => void) {
  const timer = setTimeout(action, ms);
  timers.add(timer);
  return timer;
}

function keep(partition: string | null) {
  kept = partition;
  if (view.peek().partition !== partition) setView({ partition });
}

/** A lesson or a tour speaks of the tables of the whole analysis. */
const isGuided = () => view.peek().lesson !== null || workspace.peek().tour.length > 0;

const areTablesInSight = () =>
  shownPanes.peek().some((pane) => pane === "analysis" || pane === "trace");

function keepPreview() {
  const shown = stale.peek() ? null : report.peek();
  if (shown?.preview && !isGuided()) keep(shown.partition);
}

/** Whether what is open would mean something else under another partition. */
function pointsIntoTables(): boolean {
  const { tables, concreteClass, plot, widened, step } = view.peek();
  const chosen = [workspace.peek().iterate, concreteClass, plot, widened, step];
  return isGuided() || tables.size > 0 || chosen.some((one) => one !== null);
}

function previewFor(cause: Cause): Wanted["preview"] {
  if (kept !== null) return { partition: kept };
  if (cause === "chosen" || (cause === "opened" && pointsIntoTables())) return undefined;
  const shown = cause === "edited" ? report.peek()?.partition : undefined;
  return { partition: shown === firstPartition ? undefined : shown };
}

/** With no assertion, the search asks by itself whether the system can deadlock. */
const isUndecided = ({ assertions }: Report) =>
  assertions.length === 0 || assertions.some(({ verdict }) => verdict === "unknown");

function showReport(latest: Report, more: boolean) {
  batch(() => {
    report.value = latest;
    unfinished.value = more;
    progress.value = null;
    status.value = { kind: more ? "searching" : "done" };
  });
}

/** Shows the analysis that the first worker holds. `trace` is what it was asked to follow. */
function showTables(asked: Question, tables: Tables, trace: string[], more: boolean) {
  const { report, iterate, configuration } = tables;
  batch(() => {
    session.value = new Session(workers.tables, tables, trace);
    frame.value = { iterate, configuration, trace };
    answered.value = asked;
    offered.value = null;
    showReport(report, more);
  });
}

/** Shows the analysis that the second worker holds, which becomes the first. */
async function changePlaces(asked: Question, whole: Tables, followed: string[], more: boolean) {
  const { iterate, trace } = workspace.peek();
  const latest = await new Session(workers.search, whole, followed).frame(iterate, trace);
  [workers.tables, workers.search] = [workers.search, workers.tables];
  showTables(asked, { ...latest, report: whole.report }, trace, more);
}

/** The verdicts of one report, with the tables of another. */
function withTables(verdicts: Report, tables: Report): Report {
  const { partition, outcome, outcomeText, iterates, widenings, classes, environments } = tables;
  const own = { partition, outcome, outcomeText, iterates, widenings, classes, environments };
  return { ...verdicts, ...own };
}

/** Gives the last report, of which each is shown as `dress` has it. */
async function search(dress = (latest: Report) => latest): Promise<Report> {
  for (;;) {
    const { more, report: latest } = await workers.search.call("advance");
    showReport(dress(latest), more);
    if (!more) return latest;
  }
}

async function complete(asked: Question, wanted: Wanted, first: Tables, cause: Cause) {
  const shown = first.report;
  const isFirst = wanted.preview?.partition === undefined;
  if (kept !== shown.partition) keep(null);
  const showPreview = () => {
    showTables(asked, first, wanted.trace, true);
    if (cause === "opened" || shown.outcome !== "fixpoint") return;
    after(READING_MS, () => areTablesInSight() && keepPreview());
  };
  const atOnce = kept !== null || (cause === "edited" && report.peek() !== null);
  const delay = atOnce ? void showPreview() : after(PREVIEW_DELAY_MS, showPreview);
  const whole = await workers.search.call("tables", { ...wanted, preview: undefined });
  clearTimeout(delay);
  const { partition, outcome, iterates } = whole.report;
  const more = isUndecided(whole.report);

  if (kept !== null && kept !== partition) {
    const dress = (latest: Report) => withTables(latest, shown);
    batch(() => {
      offered.value = partition;
      showReport(dress(whole.report), more);
    });
    const last = more ? await search(dress) : whole.report;
    takeOffer = () => changePlaces(asked, { ...whole, report: last }, wanted.trace, false);
    return;
  }
  keep(null);
  // Only under the first partition does a preview go the very way of the whole analysis.
  const isSame =
    isFirst &&
    partition === shown.partition &&
    outcome === shown.outcome &&
    iterates === shown.iterates;
  if (!isSame) await changePlaces(asked, whole, wanted.trace, more);
  else if (stale.peek()) showTables(asked, whole, wanted.trace, more);
  else showReport(whole.report, more);
  if (more) await search();
}

/** An empty editor is a fresh start rather than a mistake. */
function clear() {
  batch(() => {
    outline.value = null;
    report.value = null;
    frame.value = null;
    offered.value = null;
    status.value = { kind: "done" };
  });
}

async function analyse(asked: Question, cause: Cause) {
  const { source, options } = asked;
  if (source.trim() === "") return clear();
  const { iterate, trace } = workspace.peek();
  const wanted = { source, options, iterate, trace, preview: previewFor(cause) };
  try {
    const [, first] = await Promise.all([
      workers.tables.call("outline", source, options).then((read) => {
        outline.value = { ...read, source };
      }),
      workers.tables.call("tables", wanted),
    ]);
    if (wanted.preview && !wanted.preview.partition) firstPartition = first.report.partition;
    if (first.report.preview) return await complete(asked, wanted, first, cause);
    const more = isUndecided(first.report);
    keep(null);
    showTables(asked, first, trace, more);
    if (!more) return;
    await workers.search.call("analyse", source, options);
    await search();
  } catch (error) {
    if (error instanceof InputError && typing.peek()) heldError = () => fail(error);
    else fail(error);
  }
}

function endTimers() {
  for (const timer of timers) clearTimeout(timer);
  timers.clear();
  heldError = undefined;
  takeOffer = undefined;
}

/** Gives up the work under way, and analyses the workspace. */
export function restart(cause: Cause = "opened"): void {
  const edited = cause === "edited";
  endTimers();
  workers.tables.abandon(PATIENCE_MS);
  workers.search.abandon(edited ? TYPING_PATIENCE_MS : PATIENCE_MS);
  kept = view.peek().partition;
  if (!edited) firstPartition = undefined;
  batch(() => {
    answered.value = null;
    progress.value = null;
    early.value = new Map();
    typing.value = edited;
    status.value = { kind: "analysing" };
  });
  after(TYPING_PAUSE_MS, () => {
    typing.value = false;
    heldError?.();
  });
  analyse(question.peek(), cause);
}

export function stop(): void {
  endTimers();
  workers.search.interrupt();
  if (stale.value) workers.tables.interrupt();
  keepPreview();
  batch(() => {
    typing.value = false;
    unfinished.value = false;
    status.value = { kind: "stopped" };
  });
}

export function followWorkspace(): void {
  const partition = computed(() => view.value.partition);
  let before = { asked: question.peek(), opened: opening.peek() };
  effect(() => {
    const [asked, opened, named] = [question.value, opening.value, partition.value];
    const isOpened = opened !== before.opened;
    const [isNew, isEdited] = [asked !== before.asked, asked.source !== before.asked.source];
    before = { asked, opened };
    untracked(() => {
      if (isNew && isOpened) restart(opened.pasted ? "pasted" : "opened");
      else if (isNew) restart(isEdited ? "edited" : "opened");
      else if (named === null && takeOffer) {
        kept = null;
        takeOffer().catch(loseSession);
        takeOffer = undefined;
      } else if (named !== kept) restart("chosen");
      else if (isOpened && (stale.value || report.value?.preview)) restart();
    });
  });
  for (const type of ["pointerdown", "wheel", "keydown"]) {
    const notice = ({ target }: Event) => {
      const steps = type === "keydown" && target === document.body;
      if (steps || (target instanceof Element && target.closest(".pane.analysis, .pane.trace"))) {
        keepPreview();
      }
    };
    addEventListener(type, notice, { capture: true, passive: true });
  }
}
