import { IteratesPane } from "../iterates/IteratesPane.tsx";
import { SourcePane } from "../source/SourcePane.tsx";
import { TracePane } from "../trace/TracePane.tsx";
import { VerdictsPane } from "../verdicts/VerdictsPane.tsx";
import { Splitter } from "./Splitter.tsx";
import { shownPanes } from "./shape.ts";

export function Panes() {
  const shown = shownPanes.value;
  const [source, verdicts] = [shown.includes("source"), shown.includes("verdicts")];
  const [analysis, trace] = [shown.includes("analysis"), shown.includes("trace")];
  return (
    <div class="panes" data-shown={shown.join(" ")}>
      <div class={source || verdicts ? "model" : "model folded"}>
        <SourcePane />
        <Splitter
          label="Height of Verdicts"
          variable="verdicts"
          side="after"
          orientation="horizontal"
          idle={!source || !verdicts}
        />
        <VerdictsPane />
      </div>
      <Splitter
        label="Width of Source"
        variable="source"
        side="before"
        orientation="vertical"
        idle={!(source || verdicts) || !(analysis || trace)}
      />
      <IteratesPane />
      <Splitter
        label="Width of Trace"
        variable="trace"
        side="after"
        orientation="vertical"
        idle={!analysis || !trace}
      />
      <TracePane />
    </div>
  );
}
