// `*P` is encoded as `(new rec)(rec![] | *rec?[].(rec![] | P))`. Its three points share the place
// of the `*`, and are labelled `l`, `l'` and `l''`.

import { computed } from "@preact/signals";
import { pointsByLabel, report } from "./analysis.ts";

/** For each point of such an encoding, the first action of the `P` that it copies. */
export const replicated = computed(() => {
  const copied = new Map<string, string>();
  let waiting: string[] = [];
  for (const { label, text, span } of report.value?.points ?? []) {
    const primed = (primes: string) => label.replace(/'{0,2}(?=@|$)/, primes);
    const encodes = ["", "'", "''"]
      .map(primed)
      .every((each) => pointsByLabel.value.get(each)?.span.start === span.start);
    if (encodes) waiting.push(label);
    else {
      for (const each of waiting) copied.set(each, text);
      waiting = [];
    }
  }
  for (const each of waiting) copied.set(each, "0");
  return copied;
});

/** Whether these points, of which there are some, all belong to such encodings. */
export const isEncoding = (points: string[]) =>
  points.length > 0 && points.every((label) => replicated.value.has(label));
