import { computed } from "@preact/signals";
import { outline, pointsByLabel } from "../state/analysis.ts";
import { replicated } from "../state/replications.ts";
import { pointsAt } from "../state/view.ts";

type Step = { points: string[]; text: string };

/** The engine's words between the model's. It writes a communication as `receiver ← sender`. */
const CONNECTIVES =
  /(^context ← |^the context \w+ | ← context$| ← the context sends | ← |, at | (?:on|enters|leaves|dissolves|merges with|with) )/;

const SPELT_OUT: Record<string, string> = {
  "context ← ": "the context receives ",
  " ← context": " receives from the context",
  " ← the context sends ": " receives from the context ",
  " ← ": " receives ",
};

/** `a?[] ← a![] on a` need not name its channel a third time. */
function withoutEvidentChannel(parts: string[]): string[] {
  const [receiver = "", , sender = "", on, channel = ""] = parts;
  const names = (action: string) => action.match(/[\p{L}\p{N}_#]+/u)?.[0] === channel;
  return on === " on " && names(receiver) && names(sender) ? parts.toSpliced(3, 2) : parts;
}

const calls = computed(
  () => new Set(outline.value?.labels.flatMap((one) => (one.calls ? one.label : []))),
);

export function whatHappens({ points: [first = ""], text }: Step) {
  const copied = replicated.value.get(first);
  if (copied) return ["a new copy of ", <code>{copied}…</code>, " starts"];
  const parts = withoutEvidentChannel(text.split(CONNECTIVES));
  // A thread that steps alone is written as its action, with no verb.
  const alone = parts.length === 1 || parts[1] === ", at ";
  const verb = calls.value.has(first.split("@")[0] ?? "") ? " is called" : " is taken";
  return parts.map((part, position) =>
    position % 2
      ? (SPELT_OUT[part] ?? part)
      : part && [<code>{part}</code>, alone && position === 0 && verb],
  );
}

/** A step as what happens, and then the labels of its points. */
export function StepWords({ of }: { of: Step }) {
  return (
    <>
      {whatHappens(of)} <span class="labels">{of.points.join(",")}</span>
    </>
  );
}

/** A program point: its label, and its action as the user wrote it. */
export function Point({ label }: { label: string }) {
  return (
    <span {...pointsAt([label])}>
      <span class="label">{label}</span> <code>{pointsByLabel.value.get(label)?.text}</code>
    </span>
  );
}
