import { signal } from "@preact/signals";
import { shape } from "../layout/shape.ts";
import { causeOf } from "../wording.ts";

export type Notice = {
  text: string;
  /** A problem stays until it is dismissed. Other notices leave by themselves. */
  problem?: boolean;
  action?: { label: string; run(): void };
};

const LIFETIME_MS = 12_000;

export const notices = signal<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}

export function notify(notice: Notice): void {
  const kept = notices.peek().filter((other) => other.problem && other.text !== notice.text);
  notices.value = [...kept, notice];
  // On a narrow screen a notice has a row of its own, and its leaving would move the controls.
  const inline = shape.peek() === "columns";
  if (!notice.problem && inline) setTimeout(dismiss, LIFETIME_MS, notice);
}

export function notifyFailure(what: string, error: unknown): void {
  notify({ text: `${what}: ${causeOf(error)}`, problem: true });
}
