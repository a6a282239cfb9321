import type { Configuration, Report } from "pitally";
import { frame, report } from "../state/analysis.ts";
import { type RUN_TABS, setView, view } from "../state/view.ts";
import { workspace } from "../state/workspace.ts";
import { Action } from "../widgets/Action.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { lazy } from "../widgets/lazy.tsx";
import { Pane } from "../widgets/Pane.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { plural } from "../wording.ts";
import { AsTerm } from "./AsTerm.tsx";
import { Enabled } from "./Enabled.tsx";
import { History } from "./History.tsx";
import { deadlockAfter, playing, reset, rewind, wander } from "./moves.ts";
import { Threads } from "./Threads.tsx";
import "./trace.css";

const Network = lazy(async () => (await import("../diagrams/Network.tsx")).Network);
const Ambients = lazy(async () => (await import("../diagrams/Ambients.tsx")).Ambients);
const States = lazy(async () => (await import("../diagrams/States.tsx")).States);
const Waits = lazy(async () => (await import("../diagrams/Waits.tsx")).Waits);
const Chart = lazy(async () => (await import("../diagrams/Chart.tsx")).Chart);
const Context = lazy(async () => (await import("./Context.tsx")).Context);

type Tab = (typeof RUN_TABS)[number];

function tabsOf({ calculus, notation, open, assertions }: Report): Partial<Record<Tab, string>> {
  // The context of CCS passes no names, so it has no message to compose.
  const isIdle = ["ccs", "pseuco"].includes(notation) && view.value.configurationTab !== "context";
  const expects = assertions.some(({ text }) => text.startsWith("expect"));
  return {
    term: "Term",
    threads: "Threads",
    diagram: "Diagram",
    ...(calculus.endsWith("ambients") ? {} : { chart: "Chart" }),
    ...((open && !isIdle) || expects ? { context: open ? "Context" : "Facts" } : {}),
    states: "States",
    history: "History",
  };
}

function defaultTab({ calculus, notation, open }: Report): Tab {
  if (calculus !== "pi") return "diagram";
  if (notation !== "pitally") return "term";
  return open ? "chart" : "threads";
}

function Tools({ of }: { of: Configuration }) {
  return (
    <div class="joined">
      <Action unless={of.trace.length === 0} run={() => rewind(of.trace, of.trace.length - 1)}>
        Undo
      </Action>
      <Action unless={workspace.value.trace.length === 0} run={reset}>
        Reset
      </Action>
      <Action unless={of.enabledCount === 0} run={() => wander(1)}>
        Random step
      </Action>
      <Action
        label={playing.value ? "Pause the run" : "Play the run"}
        unless={of.enabledCount === 0 && !playing.value}
        run={() => {
          playing.value = !playing.value;
        }}
      >
        <Icon name={playing.value ? "pause" : "play"} />
      </Action>
    </div>
  );
}

type Props = { report: Report; configuration: Configuration; iterate: number; ids: string[] };

function Standing({ report: { assertions }, configuration, iterate, ids }: Props) {
  const wanted = ids.length;
  const replay = () => {
    rewind(configuration.trace, 0);
    playing.value = true;
  };
  const { trace, classes, violated } = configuration;
  const outside = classes.filter(({ inside }) => !inside).length;
  return (
    <div class="standing" role="status">
      <p>
        <strong>
          {trace.length === 0 ? "At the start" : `After ${plural(trace.length, "step")}`}
        </strong>{" "}
        <span class={`badge ${outside > 0 ? "violated" : "proved"}`}>
          {outside > 0 ? "outside" : "inside"} iterate {iterate}
        </span>{" "}
        {trace.length > 0 && (
          <Action class="link replay" run={replay}>
            Replay
          </Action>
        )}
      </p>
      {violated.length > 0 && (
        <p class="callout breach">
          False here:{" "}
          {violated.map((position, rank) => [
            rank > 0 && " and ",
            <code>{assertions[position]?.text}</code>,
          ])}
        </p>
      )}
      {wanted > trace.length && (
        <p class="callout">
          Step {trace.length + 1} of the trace's {wanted} is not possible in this model, so the
          trace stops here.
        </p>
      )}
    </div>
  );
}

function Run(props: Props) {
  const { configuration, report, ids } = props;
  // Given these alone, the list of steps is not drawn again for each iterate.
  const { enabled, enabledCount, threads, trace } = configuration;
  const Diagram = report.calculus === "pi" ? Network : Ambients;
  const deadlock = deadlockAfter(report, ids);
  const tabs = { ...tabsOf(report), ...(deadlock && { waits: "Waits" }) };
  const chosen = view.value.configurationTab;
  const tab = chosen && chosen in tabs ? chosen : defaultTab(report);
  return (
    <>
      <Standing {...props} />
      <Enabled {...{ enabled, enabledCount, threads, trace }} />
      <Tabs
        label="How to show the run"
        tabs={tabs}
        current={tab}
        choose={(configurationTab) => setView({ configurationTab })}
      />
      <div class="body" key={tab}>
        {tab === "term" && <AsTerm trace={ids} />}
        {tab === "states" && <States report={report} trace={ids} />}
        {tab === "threads" && <Threads of={configuration} />}
        {tab === "diagram" && <Diagram of={configuration} />}
        {tab === "chart" && <Chart of={configuration} report={report} />}
        {tab === "context" && <Context of={configuration} />}
        {tab === "waits" && deadlock && <Waits of={deadlock} />}
        {tab === "history" && <History of={configuration} />}
      </div>
    </>
  );
}

export function TracePane() {
  const shown = frame.value;
  return (
    <Pane name="Trace" results tools={shown && <Tools of={shown.configuration} />}>
      {shown && report.value ? (
        <Run
          report={report.value}
          configuration={shown.configuration}
          iterate={shown.iterate.index}
          ids={shown.trace}
        />
      ) : (
        <p class="body hint">Once the model is analysed, you can run it here step by step.</p>
      )}
    </Pane>
  );
}
