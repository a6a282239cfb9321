import { useLayoutEffect, useRef } from "preact/hooks";
import { frame, offered, report, status } from "../state/analysis.ts";
import { setView, view } from "../state/view.ts";
import { setOptions, workspace } from "../state/workspace.ts";
import { Classes } from "../tables/Classes.tsx";
import { Environments } from "../tables/Environments.tsx";
import { Action } from "../widgets/Action.tsx";
import { lazy } from "../widgets/lazy.tsx";
import { Pane } from "../widgets/Pane.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { PartitionChoice } from "./PartitionChoice.tsx";
import { Settings } from "./Settings.tsx";
import { Stepper } from "./Stepper.tsx";
import { Steps } from "./Steps.tsx";
import "./iterates.css";

const Overview = lazy(async () => (await import("./Overview.tsx")).Overview);

function BadSetting() {
  const current = status.value;
  if (current.kind !== "misconfigured") return null;
  const [{ message = "", help = "" } = {}] = current.diagnostics;
  return (
    <p class="callout bad-setting" role="alert">
      <strong>This setting does not fit the model</strong>{" "}
      <Prose>{`(${message}${help ? `; ${help}` : ""}).`}</Prose>{" "}
      {workspace.value.options.partition && (
        <button type="button" class="link" onClick={() => setOptions({ partition: undefined })}>
          Use the default partition
        </button>
      )}
    </p>
  );
}

/** These options have controls of their own, or none. */
const OUTSIDE_SETTINGS = [
  "notation",
  "system",
  "scope",
  "constants",
  "open",
  "partition",
  "fullestTables",
];

/** Leads to the tables of the whole analysis, which came while others were being read. */
function Offer() {
  if (offered.value === null) return null;
  return (
    <Action class="offer" run={() => setView({ partition: null })}>
      Better tables: by {offered.value}
    </Action>
  );
}

function Tools() {
  const { settings } = view.value;
  const given = Object.keys(workspace.value.options);
  const changed = given.filter((name) => !OUTSIDE_SETTINGS.includes(name)).length;
  return (
    <>
      <Offer />
      <PartitionChoice />
      <button
        type="button"
        class="quiet drops"
        aria-expanded={settings}
        onClick={() => setView({ settings: !settings })}
      >
        Settings{changed > 0 && ` (${changed})`}
      </button>
    </>
  );
}

export function IteratesPane() {
  const { iterateTab, settings, plot } = view.value;
  const current = report.value;
  const shown = frame.value;
  const body = useRef<HTMLDivElement>(null);
  // Each iterate opens at what changed in it, unless a plot is being watched.
  useLayoutEffect(() => {
    if (iterateTab === "classes" && !plot) body.current?.scrollTo(0, 0);
  }, [shown?.iterate.index]);
  return (
    <Pane name="Analysis" results tools={<Tools />}>
      {settings && <Settings />}
      <BadSetting />
      {current && shown ? (
        <>
          <Stepper of={current} iterate={shown.iterate} />
          <Tabs
            label="What to show of the iterate"
            tabs={{
              classes: "Classes",
              environments: "Environments",
              steps: "Steps",
              overview: "Overview",
            }}
            current={iterateTab}
            choose={(tab) => setView({ iterateTab: tab })}
          />
          <div class="body" key={iterateTab} ref={body}>
            {iterateTab === "classes" && <Classes report={current} {...shown} />}
            {iterateTab === "environments" && <Environments of={shown.iterate} />}
            {iterateTab === "steps" && <Steps of={shown.iterate} />}
            {iterateTab === "overview" && <Overview report={current} iterate={shown.iterate} />}
          </div>
        </>
      ) : (
        <p class="body hint">The iterates and their tables appear once the model is analysed.</p>
      )}
    </Pane>
  );
}
