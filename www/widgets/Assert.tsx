import { signal } from "@preact/signals";
import { report } from "../state/analysis.ts";
import { showPane } from "../state/view.ts";
import { update, workspace } from "../state/workspace.ts";
import { Action } from "./Action.tsx";

function append(assertion: string) {
  const { source } = workspace.peek();
  const first = report.peek()?.assertions.length === 0;
  const gap = (source.endsWith("\n") ? "" : "\n") + (first && !source.endsWith("\n\n") ? "\n" : "");
  update({ source: `${source}${gap}${assertion};\n` });
}

const isMade = (text: string) => report.value?.assertions.some((made) => made.text === text);

/** The assertion whose verdict is to be scrolled into view when it comes. */
export const awaited = signal<string | null>(null);

export function askAndShow(assertion: string): void {
  if (!isMade(assertion)) append(assertion);
  awaited.value = assertion;
  showPane("verdicts");
}

/** Adds an assertion to the model, unless it is there already. */
export function Assert({ text, compact = false }: { text: string | null; compact?: boolean }) {
  if (!text) return null;
  const made = isMade(text);
  return (
    <Action
      class={compact ? "link assert compact" : "link assert"}
      label={made ? `Asserted: ${text.slice(7)}` : `Assert ${text.slice(7)}`}
      unless={made}
      run={() => append(text)}
    >
      {made ? "Asserted" : "Assert"}
    </Action>
  );
}
