import type { AssertionReport, Method, Span } from "pitally";
import { showPartition } from "../iterates/showPartition.ts";
import { editor } from "../source/current.ts";
import { report } from "../state/analysis.ts";
import { setView, showPane, spot, view } from "../state/view.ts";
import { loadRun } from "../trace/moves.ts";
import { Action } from "../widgets/Action.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { lazy } from "../widgets/lazy.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Advice } from "./Advice.tsx";
import { Reasons } from "./Reasons.tsx";

/** The paper's analysis and the search go without saying. */
const METHODS: Partial<Record<Method, string>> = {
  linear: "by a weighted sum",
  forward: "by its states",
  backward: "by patterns",
  exhaustive: "by a full search",
  plan: "planned on its net",
};

const NetProofs = lazy(async () => (await import("./NetProofs.tsx")).NetProofs);

function showInSource(span: Span) {
  showPane("source");
  requestAnimationFrame(() => editor.peek()?.select(span));
}

export function Assertion({ of, position }: { of: AssertionReport; position: number }) {
  const { verdict, text, summary, partition, reasons, run, method, analysis, nets, caveats } = of;
  const doubted = caveats.length > 0;
  const explained = view.value.why === position;
  return (
    <li class="assertion" data-verdict={verdict} {...spot(`verdict ${position + 1}`)}>
      <div class="claim">
        <span class={`badge ${doubted && verdict === "proved" ? "unknown" : verdict}`}>
          <Icon name={verdict} />
          {verdict}
          {doubted && ", but…"}
        </span>
        <code>{text.replace(/^assert\s+/, "")}</code>
        {partition !== null && partition !== report.value?.partition && (
          <Action class="link" run={() => showPartition(partition)}>
            by {partition}
          </Action>
        )}
        {method && METHODS[method] && <span class="aside">{METHODS[method]}</span>}
        {verdict === "proved" && (
          <button
            type="button"
            class="link"
            aria-expanded={explained}
            onClick={() => setView({ why: explained ? null : position })}
          >
            Why?
          </button>
        )}
        {run && <Action run={() => loadRun(run)}>Load the run</Action>}
      </div>
      {caveats.map(({ text: doubt, span }) => (
        <p class="callout caveat">
          <Prose>{`…${doubt}`}</Prose>{" "}
          {span.end > 0 && (
            <button type="button" class="link" onClick={() => showInSource(span)}>
              Line {span.line}
            </button>
          )}
        </p>
      ))}
      {(explained || verdict !== "proved") && (
        <div class="explanation">
          <p>
            <Prose>{summary}</Prose>
          </p>
          {reasons.length > 0 && <Reasons reasons={reasons} />}
          {nets.length > 0 && <NetProofs nets={nets} position={position} />}
          {verdict === "proved" && method !== "analysis" && (
            <p class="hint">
              By the paper's analysis alone: <Prose>{analysis}</Prose>
            </p>
          )}
          {verdict === "unknown" && <Advice of={of} position={position} />}
        </div>
      )}
    </li>
  );
}
