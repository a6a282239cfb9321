// Completion and search, which the first screen does not need.

import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
} from "@codemirror/autocomplete";
import { search, searchKeymap } from "@codemirror/search";
import { Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { Calculus } from "pitally";
import { outline, report } from "../state/analysis.ts";
import { CLAIM_WORDS, KEYWORDS } from "./language.ts";

const WORD = /[\p{L}\p{N}_']*$/u;
const BEFORE_LABEL =
  /(\b[xyz]\[([^\]:]*,)?|\b(at|unreachable|reachable|stuck|except|and|or|implies)\s)\s*$/;

/** `#{…}` is a blank to fill in. */
const FORMS: Record<Calculus | "any", Record<string, string>> = {
  pi: {
    "assert #{name}: outputs <= 1;#{}": "outputs waiting on each such name",
    "assert #{name}: x[#{label}] <= 1;#{}": "threads at a point, on each such name",
    "assert instance of #{name}: x[#{label}] <= 1;#{}": "on the names created with it",
    "assert secret #{name};#{}": "the context never learns such a name",
  },
  dpi: {
    "assert at #{place}: x[#{label}] <= 1;#{}": "threads at a point, at each such place",
    "assert #{name} at #{place}: outputs <= 1;#{}": "outputs on each such name there",
    "assert secret #{name};#{}": "the context never learns such a name",
  },
  bioambients: {
    "assert #{ambient}: x[#{label}] <= 1;#{}": "what stands in each such ambient",
    "assert #{name} in #{ambient}: outputs <= 1;#{}": "outputs on each such name there",
  },
  ambients: {
    "assert #{ambient}: x[#{label}] <= 1;#{}": "what stands in each such ambient",
    "assert #{ambient} in #{parent}: x[#{label}] = 0;#{}": "while it is in that parent",
  },
  any: {
    "assert all: x[#{label}] <= 1;#{}": "threads at a point, in the whole system",
    "assert #{variable} in {#{name}};": "what a variable may hold",
    "assert #{variable} = #{other} at #{label};": "two variables are equal at a point",
    "assert unreachable #{label};": "no thread ever gets there",
    "assert never #{point} and #{other};": "threads are never at both at once",
    "assert reachable #{point};": "some run gets a thread there",
    "assert no deadlock;": "no thread is ever stuck",
    "assert no deadlock except #{point};": "but for those that may wait for ever",
    "assert never stuck #{point};": "a thread there can always still move",
  },
};

function forms(): Completion[] {
  const own = FORMS[report.peek()?.calculus ?? "pi"];
  return Object.entries({ ...own, ...FORMS.any }).map(([template, detail], position) =>
    snippetCompletion(template, {
      label: template.replace(/#\{(.*?)\}/g, "$1").replace(";", ""),
      detail,
      boost: -position,
    }),
  );
}

function labels(): Completion[] {
  const { labels = [], source = "" } = outline.peek() ?? {};
  return labels.map(({ label, span }, position) => ({
    label,
    sortText: String(position).padStart(7, "0"),
    detail: source.slice(span.start, span.end),
  }));
}

function names(): Completion[] {
  const { binders = [], labels = [] } = outline.peek() ?? {};
  const details = new Map([
    ...KEYWORDS.map((word) => [word, ""] as const),
    ...labels.flatMap(({ definition }) => (definition ? [[definition, "process"] as const] : [])),
    ...binders.map(({ name, restriction }) => [name, restriction ? "name" : "variable"] as const),
  ]);
  return [...details].map(([label, detail]) => ({ label, detail }));
}

function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const line = state.doc.lineAt(pos);
  const before = state.sliceDoc(Math.max(line.from, pos - 200), pos);
  if (/(?<!\()#|\/\//.test(before)) return null;
  const word = WORD.exec(before)?.[0] ?? "";
  const [lead, from] = [before.slice(0, before.length - word.length), pos - word.length];
  const inClaim = /\bassert\b[^;]*$/.test(lead);
  if (inClaim && BEFORE_LABEL.test(lead)) {
    return { from, options: word === "" ? labels() : [...labels(), ...names()] };
  }
  const opening = /(?<=^|;)\s*(as(?:s(?:e(?:r(?:t ?)?)?)?)?|)$/.exec(before)?.[1];
  if (opening || (opening === "" && explicit)) {
    const others = opening.startsWith("assert") ? [] : names();
    return { from: pos - opening.length, options: [...forms(), ...others] };
  }
  if (word.length < 2 && !explicit) return null;
  const words = inClaim ? CLAIM_WORDS.map((label) => ({ label })) : [];
  return { from, options: [...names(), ...words].filter(({ label }) => label !== word) };
}

export const assistance = [
  // Nothing is chosen at first, so that Enter after a short name is a new line.
  autocompletion({ override: [complete], selectOnOpen: false, icons: false }),
  search({ top: true }),
  Prec.high(keymap.of([{ key: "Tab", run: acceptCompletion }, ...searchKeymap])),
];
