// What the student made of each exercise: the latest attempt, and the latest solution.

import type { Link } from "pitally";
import { readStored, removeStored, store } from "../state/storage.ts";

type Kind = "attempt" | "solution";

/** Where storage is blocked, they last for as long as the tab is open. */
const inThisTab = new Map<string, Link>();

const keyOf = (kind: Kind, lesson: string, stop: number) => `${kind}.${lesson}.${stop}`;

export function answerTo(kind: Kind, lesson: string, stop: number): Link | undefined {
  const key = keyOf(kind, lesson, stop);
  const stored = inThisTab.get(key) ?? (readStored(key) as Link | null | undefined);
  return typeof stored?.source === "string" ? stored : undefined;
}

export function keepAnswer(kind: Kind, lesson: string, stop: number, link: Link): void {
  const key = keyOf(kind, lesson, stop);
  if (store(key, link)) inThisTab.delete(key);
  else inThisTab.set(key, link);
}

export function forgetAttempt(lesson: string, stop: number): void {
  const key = keyOf("attempt", lesson, stop);
  inThisTab.delete(key);
  removeStored(key);
}
