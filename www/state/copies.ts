// Numbers make copies of the text: `eat@i=2` is a copy of the point `eat`, and `fork_2` a member of
// the family `fork`.

import { computed } from "@preact/signals";
import { answered, outline, report } from "./analysis.ts";

/** A label or a counter as it is without the values that tell its copies apart. */
export const withoutValues = (label: string) => label.replace(/@[^@,:=]+=-?\d+/g, "");

/** Whether a thread at this point has stopped because a number is outside its range. */
export const isStop = (label: string) => /^outside\d+'*@case=/.test(label);

/** The points by their labels, each with the text that it is a copy of. */
export const pointsAsWritten = computed(() => {
  const source = answered.value?.source;
  const written = report.value?.points.map((point) => {
    const text = source?.slice(point.span.start, point.span.end).replace(/\^[\p{L}\p{N}_']+/u, "");
    return [point.label, { ...point, text: text || point.text }] as const;
  });
  return new Map(written);
});

/** For each name that is one of several which one piece of text stands for, that text. */
export const families = computed(() => {
  const { binders = [], constants = [], source = "" } = outline.value ?? {};
  const hasNumbers =
    constants.length > 0 || report.value?.points.some(({ label }) => label.includes("="));
  const named = hasNumbers ? binders.filter(({ restriction }) => restriction) : [];
  const together = [...Map.groupBy(named, ({ span }) => span.start).values()];
  return new Map(
    together
      .filter((members) => members.length > 1)
      .flat()
      .map(({ restriction, span }) => [restriction, source.slice(span.start, span.end)]),
  );
});
