// What the user points at in the text, and has picked there to ask about.

import { signal } from "@preact/signals";
import type { Span } from "pitally";

export type Pick = { text: string; span: Span } & (
  | { kind: "point"; label: string; written: boolean }
  | { kind: "definition" }
  | { kind: "name"; restriction: string }
);

/** One or two points or definitions, or one name. */
export const picked = signal<Pick[]>([]);
/** Whether the next pick is to join the first. */
export const pairing = signal(false);
/** The place in the text that is under the pointer. */
export const pointerOffset = signal<number | null>(null);

export function dropPicks(): void {
  if (picked.peek().length > 0) picked.value = [];
  pairing.value = false;
}
