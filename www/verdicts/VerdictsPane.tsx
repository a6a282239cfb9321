import type { Finding, Report } from "pitally";
import { report, status } from "../state/analysis.ts";
import { pointsAt } from "../state/view.ts";
import { setOptions } from "../state/workspace.ts";
import { Action } from "../widgets/Action.tsx";
import { Assert } from "../widgets/Assert.tsx";
import { Fold } from "../widgets/Fold.tsx";
import { Pane } from "../widgets/Pane.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Some } from "../widgets/Some.tsx";
import { Term } from "../widgets/Term.tsx";
import { plural } from "../wording.ts";
import { Activity, Interruption } from "./Activity.tsx";
import { Assertion } from "./Assertion.tsx";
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

/** An assertion to start from, in the model's own names. */
function suggestion({ partition, classes, points }: Report): string {
  const channel = classes.find(
    ({ auxiliary, name }) => !auxiliary && /^[\p{L}\p{N}_']+$/u.test(name),
  );
  const subject =
    partition === "channel" && channel
      ? `${channel.name}: outputs`
      : `all: x[${points[0]?.label ?? 1}]`;
  return `assert ${subject} <= 1`;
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
  const { assertions, findings } = of;
  const asked = assertions.length > 0;
  return (
    <>
      {asked ? (
        <Some of={assertions} first={50}>
          {(some) => (
            <ul>
              {some.map((assertion, position) => (
                <Assertion of={assertion} position={position} />
              ))}
            </ul>
          )}
        </Some>
      ) : (
        <p class="hint">
          The model asserts nothing. Press “Assert” beside a bound or a fact, or add a line such as{" "}
          <code>{suggestion(of)}</code>.
        </p>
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

function tally({ assertions }: Report): string {
  return ["proved", "violated", "unknown"]
    .map((name) => [assertions.filter(({ verdict }) => verdict === name).length, name])
    .filter(([count]) => count)
    .map((pair) => pair.join(" "))
    .join(", ");
}

export function VerdictsPane() {
  const current = report.value;
  return (
    <Pane name="Verdicts" results tools={<Activity />} gist={<WorstVerdict />}>
      <p class="unseen" role="status">
        {current && tally(current)}
      </p>
      <div class="body">
        <Interruption />
        {current && <Verdicts of={current} />}
        {!current && status.value.kind === "done" && (
          <p class="hint">Write or paste a model in Source, and its verdicts appear here.</p>
        )}
      </div>
    </Pane>
  );
}
