// Keeps the address bar, the browser's history and the drafts in step with what is on screen.
//
// The address is a link to that, or holds no link at all: browsers limit how often it may change,
// so it goes bare during a burst of changes and is filled in afterwards.

import { batch, computed, effect, untracked } from "@preact/signals";
import { decodeLink, encodeLink, type Link } from "pitally";
import { engineLoaded, loadEngine } from "../engine/client.ts";
import { draftOf, listDrafts, newDraftId, readDraft, sameWriting, saveDraft } from "./drafts.ts";
import { FIRST_VISIT } from "./firstVisit.ts";
import { notices, notify, notifyFailure } from "./notices.ts";
import { embedded, freshLayout, view } from "./view.ts";
import { readView, writeView } from "./viewText.ts";
import { fromLink, NEW_OPTIONS, opening, toLink, update, workspace } from "./workspace.ts";

/**
 * What a history entry remembers. It survives a reload even where storage is blocked. It names a
 * draft only where that may be ahead of its link.
 */
type Entry = { version: 1; link?: Link; draft?: string };

const QUIET_MS = 400;
/** Some browsers take a longer address, and then fail to reload it. */
const LONGEST_ADDRESS = 60_000;

const viewText = computed(() => writeView(view.value));
/** All that is on screen. */
export const currentLink = computed(() => toLink(workspace.value, viewText.value));

/** What was opened or last recorded. */
let recorded: Link;
let draft: string | undefined;
let burst: ReturnType<typeof setTimeout> | undefined;
let behind = false;
let entryIsCurrent = true;
/** Whether the address is bare only because its link could not be written. */
let lacksLink = false;
let warnedOfStorage = false;

function fragment(): string {
  lacksLink = !engineLoaded.peek();
  try {
    const encoded = encodeLink(recorded);
    return encoded.length > LONGEST_ADDRESS ? "" : `#${encoded}`;
  } catch {
    // Text past the size limit has no link, nor has any before the engine is loaded. The entry
    // still holds it.
    return "";
  }
}

const bareAddress = () => location.pathname + location.search;

function writeEntry(hash = fragment(), method: "replaceState" | "pushState" = "replaceState") {
  entryIsCurrent = true;
  try {
    history[method]({ version: 1, link: recorded } satisfies Entry, "", bareAddress() + hash);
  } catch {
    // The browser refuses an entry of that size, so a draft must stand in for it.
    draft ??= newDraftId();
    keepDraft();
    history[method]({ version: 1, draft } satisfies Entry, "", bareAddress());
  }
}

function writeBareEntry() {
  entryIsCurrent = false;
  try {
    history.replaceState({ version: 1, link: recorded, draft } satisfies Entry, "", bareAddress());
  } catch {
    history.replaceState({ version: 1, draft } satisfies Entry, "", bareAddress());
  }
}

function watchBurst() {
  burst = setTimeout(() => {
    burst = undefined;
    if (behind) {
      behind = false;
      writeBareEntry();
      watchBurst();
    } else if (!entryIsCurrent) {
      writeEntry();
    }
  }, QUIET_MS);
}

function keepDraft() {
  if (!draft || saveDraft(draft, recorded)) return;
  // An older copy must not win over the history entry after a reload.
  draft = undefined;
  if (warnedOfStorage) return;
  warnedOfStorage = true;
  notify({
    text: "Drafts cannot be kept: this browser's storage is full or blocked. Your work survives a reload, but save it or copy its link before you close the tab. File → Drafts can make room.",
    problem: true,
  });
}

/** Writing the link to so much would hold up the next frame. */
const isLarge = ({ source, trace = [] }: Link) => source.length > 5000 || trace.length > 200;

function record(current: Link) {
  if (current === recorded) return;
  const before = draft;
  // Another tab has edited this draft, or deleted it. From here on the two are different models.
  if (draft && !sameWriting(readDraft(draft)?.link, recorded)) draft = undefined;
  if (!sameWriting(recorded, current)) draft ??= newDraftId();
  recorded = current;
  keepDraft();
  if (burst === undefined) {
    if (isLarge(current)) writeBareEntry();
    else writeEntry();
    watchBurst();
  } else {
    behind = true;
    if (entryIsCurrent || draft !== before) writeBareEntry();
  }
}

function show(link: Link, pasted = false) {
  clearTimeout(burst);
  burst = undefined;
  behind = false;
  batch(() => {
    notices.value = [];
    view.value = readView(link.view);
    workspace.value = fromLink(link);
    opening.value = { pasted };
    recorded = currentLink.peek();
    draft = draftOf(recorded);
  });
}

/** Shows something else, in a new history entry. */
export function open(link: Link, pasted = false): void {
  writeEntry();
  show(link, pasted);
  // An embedded page must leave its host's Back button alone.
  writeEntry(fragment(), embedded ? "replaceState" : "pushState");
}

/** Opens something, and offers the way back. */
export function openUndoably(link: Link, text: string): void {
  const previous = currentLink.peek();
  open(link);
  notify({ text, action: { label: "Undo", run: () => open(previous) } });
}

export const newModel = (source: string): Link => ({
  source,
  options: NEW_OPTIONS,
  view: writeView(freshLayout()),
});

/** Opens a model at its start, and offers the way back. */
export function openModel(source: string, text: string): void {
  openUndoably(newModel(source), text);
}

/** Takes a text that has replaced the whole of the last one for a new model, with its own draft. */
export function startAfresh(source: string): void {
  const { options, tour } = workspace.peek();
  const chosen = (all: object) => Object.keys(all).filter((name) => name !== "open").length;
  const { lesson, iterateTab, configurationTab } = view.peek();
  // In a lesson or a tour it is rather the answer to an exercise.
  if (lesson !== null || tour.length > 0)
    open({ ...recorded, source, iterate: undefined, trace: [] });
  else
    open(
      {
        source,
        options: NEW_OPTIONS,
        view: writeView({ iterateTab, configurationTab, ...freshLayout() }),
      },
      true,
    );
  if (source.trim() !== "") draft ??= newDraftId();
  keepDraft();
  if (chosen(options) === chosen(workspace.peek().options)) return;
  notify({
    text: "A new model starts with the default settings.",
    action: {
      label: "Keep the earlier ones",
      run: () => update({ options: { ...options, ...NEW_OPTIONS } }),
    },
  });
}

function showWithoutLink() {
  const latest = embedded ? undefined : listDrafts()[0];
  show(latest?.link ?? FIRST_VISIT);
  writeEntry(latest ? fragment() : "");
  if (!latest) return;
  notify({
    text: "This is your latest draft.",
    action: { label: "Show the first example", run: () => open(FIRST_VISIT) },
  });
}

function readAddress() {
  const entry: Entry | undefined = history.state?.version === 1 ? history.state : undefined;
  // A bare address was left during a burst, and then the draft has the last keystrokes.
  const remembered = (entry?.draft ? readDraft(entry.draft)?.link : undefined) ?? entry?.link;
  if (location.hash) {
    try {
      show(decodeLink(location.hash));
      writeEntry();
    } catch (error) {
      if (recorded) writeEntry();
      else showWithoutLink();
      notifyFailure("That link was not opened", error);
    }
  } else if (remembered) {
    show(remembered);
    writeEntry();
  } else {
    showWithoutLink();
  }
}

/** If the address holds a link, the engine must be loaded. */
export function followAddress(): void {
  readAddress();
  addEventListener("popstate", () => {
    if (engineLoaded.peek() || !location.hash) readAddress();
    else
      loadEngine().then(readAddress, (error) => notifyFailure("That link was not opened", error));
  });
  effect(() => {
    if (engineLoaded.value && lacksLink && !location.hash) writeEntry();
  });
  effect(() => {
    const current = currentLink.value;
    untracked(() => record(current));
  });
}

/** The address of a link, as the full page or for an iframe. Throws if it is too large. */
export function addressOf(link: Link, embed = false): string {
  return `${location.origin}${location.pathname}${embed ? "?embed" : ""}#${encodeLink(link)}`;
}
