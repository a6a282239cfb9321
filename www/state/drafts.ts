// One draft for each model that was edited. The page drops none, but a browser may.

import type { Link } from "pitally";
import { readStored, removeStored, store, storedUnder } from "./storage.ts";

export type Draft = { id: string; saved: number; link: Link };

const KEY = "draft.";

export function readDraft(id: string): Draft | undefined {
  const stored = readStored(KEY + id) as { saved?: unknown; link?: Link } | null | undefined;
  if (typeof stored?.saved !== "number" || typeof stored.link?.source !== "string") return;
  return { id, saved: stored.saved, link: stored.link };
}

/** Newest first. */
export function listDrafts(): Draft[] {
  return storedUnder(KEY)
    .flatMap((id) => readDraft(id) ?? [])
    .sort((first, second) => second.saved - first.saved);
}

/** Whether two links hold the same writing, whatever their settings and views. */
export function sameWriting(first: Link | undefined, second: Link): boolean {
  return (["source", "title", "note"] as const).every((field) => first?.[field] === second[field]);
}

/** The id of the draft that holds this model, if any does. */
export function draftOf(link: Link): string | undefined {
  return listDrafts().find((draft) => sameWriting(draft.link, link))?.id;
}

export function deleteDraft(id: string): void {
  removeStored(KEY + id);
}

export function newDraftId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

let askedToPersist = false;

/** Asks the browser, once a visit, not to clear the drafts when it is short of room. */
function askToPersist() {
  if (!askedToPersist) navigator.storage?.persist?.().catch(() => {});
  askedToPersist = true;
}

/** Whether the browser has agreed. */
export async function draftsPersist(): Promise<boolean> {
  return (await navigator.storage?.persisted?.().catch(() => false)) ?? false;
}

/** Returns whether the draft was saved. */
export function saveDraft(id: string, link: Link, saved = Date.now()): boolean {
  askToPersist();
  return store(KEY + id, { saved, link });
}
