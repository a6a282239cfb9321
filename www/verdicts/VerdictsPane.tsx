import type { Finding, Report } from "pitally";
import { report, status } from "../state/analysis.ts";
import { pointsAt } from "../state/view.ts";
import { setOptions } from "../state/workspace.ts";
import { loadRun } from "../trace/moves.ts";
import { Action } from "../widgets/Action.tsx";
import { Assert, askAndShow } from "../widgets/Assert.tsx";
import { Fold } from "../widgets/Fold.tsx";
import { Pane } from "../widgets/Pane.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Some } from "../widgets/Some.tsx";
import { Term } from "../widgets/Term.tsx";
import { plural } from "../wording.ts";
import { Activity, EarlyVerdicts, Interruption } from "./Activity.tsx";
import { Assertion } from "./Assertion.tsx";
import { type Standing, verdicts } from "./standing.ts";
import { WorstVerdict } from "./WorstVerdict.tsx";
import "./verdicts.css";

function Findings({ of }: { of: Finding[] }) {
  return (
    <Some of={of} first={12}>
      {(findings) => (
        <ul class="findings">
          {findings.map(({ text, points, assertion }) => (
            <li {...pointsAt(points)}>
              <Prose>{text}</Prose> <Assert text={assertion} />
            </li>
          ))}
        </ul>
      )}
    </Some>
  );
}

/** Whether the system can deadlock, and what it can end as. */
const leads = ({ kind }: Finding) => kind === "deadlock" || kind === "ending";

/** The only end of a system that comes to a standstill is that deadlock, which is told once. */
function leading(findings: Finding[]): Finding[] {
  const [first, ...others] = findings.filter(leads);
  if (!first) return [];
  const isSame = first.deadlock?.kind === "wholeSystem" && others.length === 1;
  return isSame ? [first] : [first, ...others];
}

function Lead({ of: { text, points, assertion, run, deadlock } }: { of: Finding }) {
  const [first = "", ...rest] = deadlock || assertion ? text.split(/(?<=[.:]) /) : ["", text];
  return (
    <li class="lead" {...pointsAt(points)}>
      <p>
        {first && <strong>{first} </strong>}
        <Prose>{rest.join(" ")}</Prose>
      </p>
      {run && (
        <Action class={deadlock ? undefined : "link"} run={() => loadRun(run, deadlock !== null)}>
          Show how
        </Action>
      )}
      <Assert text={assertion} />
    </li>
  );
}

function AskDeadlock({ of: { assertions } }: { of: Report }) {
  if (assertions.some(({ text }) => /^assert\s+no\s+deadlock/.test(text))) return null;
  return <Action run={() => askAndShow("assert no deadlock")}>Can it deadlock?</Action>;
}

function Openness({ of: { open, stalls, assertions } }: { of: Report }) {
  if (stalls) {
    return (
      <p class="hint openness">
        The system is closed, and waits on a free name.{" "}
        <Action class="link" run={() => setOptions({ open: true })}>
          Let any context use the free names
        </Action>
      </p>
    );
  }
  if (!open || !assertions.some(({ verdict }) => verdict === "proved")) return null;
  return (
    <p class="hint openness">
      What is proved holds against every <Term of="context" />,{" "}
      <a href="protocols.html#what-proved-means" target="_blank" rel="noopener">
        as the manual defines it
      </a>
      .
    </p>
  );
}

function Verdicts({ of }: { of: Report }) {
  const { assertions, findings: found } = verdicts.value;
  const findings = found.filter((finding) => !leads(finding));
  const asked = assertions.length > 0;
  return (
    <>
      {asked ? (
        <Some of={assertions} first={50}>
          {(some) => (
            <ul>
              {some.map((assertion, position) => (
                <Assertion {...assertion} position={position} />
              ))}
            </ul>
          )}
        </Some>
      ) : (
        <>
          <ul>
            {leading(found).map((finding) => (
              <Lead key={finding.text} of={finding} />
            ))}
          </ul>
          <p class="hint">
            The model asserts nothing. To ask about an action or a name, click it in Source.
          </p>
        </>
      )}
      <Openness of={of} />
      {findings.length > 0 && (
        <Fold
          name="findings"
          open={!asked}
          title={`${plural(findings.length, "fact")} found without being asked`}
        >
          <Findings of={findings} />
        </Fold>
      )}
    </>
  );
}

function tally(assertions: Standing[]): string {
  const words = assertions.map(({ of, state }) =>
    state === "open" ? "being checked" : of.verdict,
  );
  return ["proved", "violated", "unknown", "being checked"]
    .map((name) => [words.filter((word) => word === name).length, name])
    .filter(([count]) => count)
    .map((pair) => pair.join(" "))
    .join(", ");
}

export function VerdictsPane() {
  const current = report.value;
  return (
    <Pane
      name="Verdicts"
      results
      tools={
        <>
          <Activity />
          {current && <AskDeadlock of={current} />}
        </>
      }
      gist={<WorstVerdict />}
    >
      <p class="unseen" role="status">
        {tally(verdicts.value.assertions)}
      </p>
      <div class="body">
        <Interruption />
        <EarlyVerdicts />
        {current && <Verdicts of={current} />}
        {!current && status.value.kind === "done" && (
          <p class="hint">Write or paste a model in Source, and its verdicts appear here.</p>
        )}
      </div>
    </Pane>
  );
}
