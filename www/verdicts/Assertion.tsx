import type { AssertionReport, Method, Span } from "pitally";
import { useEffect, useRef } from "preact/hooks";
import { showPartition } from "../iterates/showPartition.ts";
import { editor } from "../source/current.ts";
import { Alternatives } from "../source/Reading.tsx";
import { report } from "../state/analysis.ts";
import { setView, showPane, spot, view } from "../state/view.ts";
import { loadRun } from "../trace/moves.ts";
import { Action } from "../widgets/Action.tsx";
import { awaited } from "../widgets/Assert.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { lazy } from "../widgets/lazy.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Advice } from "./Advice.tsx";
import { Reasons } from "./Reasons.tsx";
import type { Standing } from "./standing.ts";

/** The paper's analysis and the search go without saying. */
const METHODS: Partial<Record<Method, string>> = {
  linear: "by a weighted sum",
  forward: "by its states",
  backward: "by patterns",
  exhaustive: "by a full search",
  plan: "planned on its net",
  lemmas: "by lemmas",
  implication: "from another assertion",
};

const NetProofs = lazy(async () => (await import("./NetProofs.tsx")).NetProofs);

const Lemmas = lazy(async () => (await import("./Lemmas.tsx")).Lemmas);

/** The other readings that would lift a caveat. */
function OtherReadings({ at }: { at: Span }) {
  const choice = report.value?.reading.choices.find(({ span }) => span.start === at.start);
  return choice ? <Alternatives of={choice} /> : null;
}

/** Offers to excuse the threads that are only left waiting. */
function Excuse({ of: { deadlock, span } }: { of: AssertionReport }) {
  const except = deadlock?.except;
  if (!except) return null;
  return (
    <p class="remedy">
      <Action run={() => editor.peek()?.replace(span, except)}>That is fine: excuse it</Action>
      <code class="aside">{except.replace(/^assert /, "")}</code>
    </p>
  );
}

function showInSource(span: Span) {
  showPane("source");
  requestAnimationFrame(() => editor.peek()?.select(span));
}

export function Assertion({ of, state, position }: Standing & { position: number }) {
  const { verdict, text, summary, partition, reasons, run, method, analysis, nets, caveats } = of;
  const hasFacts = nets.length > 0 && nets.every(({ facts }) => facts.length > 0);
  const doubted = caveats.length > 0;
  const explained = view.value.why === position;
  const isUntried = state === "open" && report.value?.preview;
  const item = useRef<HTMLLIElement>(null);
  const isAwaited = awaited.value === text;
  useEffect(() => {
    if (!isAwaited) return;
    item.current?.scrollIntoView({ block: "nearest" });
    if (verdict !== "unknown") awaited.value = null;
  }, [isAwaited, verdict]);
  return (
    <li
      ref={item}
      class={`assertion ${state}`}
      aria-busy={state !== "final"}
      data-verdict={state === "final" ? verdict : "unknown"}
      {...spot(`verdict ${position + 1}`)}
    >
      <div class="claim">
        {state === "open" ? (
          <span class="badge checking">checking…</span>
        ) : (
          <span class={`badge ${doubted && verdict === "proved" ? "unknown" : verdict}`}>
            <Icon name={verdict} />
            {verdict}
            {doubted && ", but…"}
          </span>
        )}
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
        {run && <Action run={() => loadRun(run, of.deadlock !== null)}>Load the run</Action>}
      </div>
      {caveats.map(({ kind, text: doubt, span }) => (
        <p class="callout caveat">
          <Prose>{`…${doubt.replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase())}`}</Prose>{" "}
          {span.end > 0 && (
            <button type="button" class="link" onClick={() => showInSource(span)}>
              Line {span.line}
            </button>
          )}
          {kind === "reading" && <OtherReadings at={span} />}
        </p>
      ))}
      {(explained || verdict !== "proved") && !isUntried && (
        <div class="explanation">
          <p>
            <Prose>{summary}</Prose>
          </p>
          <Excuse of={of} />
          {method === "lemmas" ? (
            <Lemmas reasons={reasons} />
          ) : (
            reasons.length > 0 && !hasFacts && <Reasons reasons={reasons} />
          )}
          {nets.length > 0 && <NetProofs nets={nets} position={position} />}
          {verdict === "proved" && method !== "analysis" && method !== "lemmas" && !run && (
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
