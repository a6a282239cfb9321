import type { Iterate, Report } from "pitally";
import { useEffect, useState } from "preact/hooks";
import { stale, wantedIterate } from "../state/analysis.ts";
import { setView } from "../state/view.ts";
import { Action } from "../widgets/Action.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { Term } from "../widgets/Term.tsx";
import { plural } from "../wording.ts";
import { move } from "./move.ts";

const MOST_MARKS = 40;
const PLAY_INTERVAL_MS = 900;

const back = () => move((index) => index - 1);
const next = () => move((index) => index + 1);

/** After the last widening comes the first. What it moved is at the top of the Classes tab. */
function toWidening({ widenings }: Report) {
  move((now) => widenings.find((at) => at > now) ?? widenings[0] ?? now);
  setView({ iterateTab: "classes" });
  document.querySelector(".analysis > .body")?.scrollTo(0, 0);
}

function stepByArrow(event: KeyboardEvent) {
  if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey)
    return;
  const { target, key } = event;
  if (target instanceof Element && target.closest("input, select, textarea, dialog, .editor"))
    return;
  if (key !== "ArrowLeft" && key !== "ArrowRight") return;
  event.preventDefault();
  (key === "ArrowLeft" ? back : next)();
}

function changes({ index, classes, environments }: Iterate): string {
  if (index === 0) return "⊥: nothing is allowed yet.";
  if (index === 1) return "The initial configuration.";
  const tables = classes.filter((table) => table.changed).length;
  const points = environments.filter((environment) => environment.changed).length;
  const widened = classes.flatMap((table) => table.rows).filter((row) => row.widening).length;
  const parts = [
    tables > 0 && plural(tables, "class", "classes"),
    points > 0 && widened === 0 && plural(points, "environment"),
  ].filter(Boolean);
  const widening = widened > 0 ? `, and ${plural(widened, "bound")} widened` : "";
  return `${parts.join(" and ") || "Nothing"} changed${widening}.`;
}

/** A ∇ over each iterate that widens. */
function Widenings({ of: { widenings, iterates } }: { of: Report }) {
  const last = iterates - 1;
  const grain = Math.min(last, MOST_MARKS);
  const places = new Set(widenings.map((index) => Math.round((index / last) * grain) / grain));
  return (
    <div class="widenings" aria-hidden="true">
      {[...places].map((place) => (
        <span key={place} style={{ left: `${100 * place}%` }} />
      ))}
    </div>
  );
}

export function Stepper({ of, iterate }: { of: Report; iterate: Iterate }) {
  const [playing, setPlaying] = useState(false);
  const last = of.iterates - 1;
  const wanted = wantedIterate(of);
  useEffect(() => {
    addEventListener("keydown", stepByArrow);
    return () => removeEventListener("keydown", stepByArrow);
  }, []);
  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(() => next() || setPlaying(false), PLAY_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [playing]);
  const togglePlay = () => {
    if (!playing && wanted === last) move(() => 0);
    setPlaying(!playing);
  };
  return (
    <div class="stepper">
      <div class="controls">
        <div class="joined">
          <Action label="Previous iterate" unless={wanted === 0} run={back}>
            <Icon name="back" />
          </Action>
          <Action label={playing ? "Pause" : "Play the iterates"} run={togglePlay}>
            <Icon name={playing ? "pause" : "play"} />
          </Action>
          <Action label="Next iterate" unless={wanted === last} run={next}>
            <Icon name="next" />
          </Action>
        </div>
        <div class="slider">
          <Widenings of={of} />
          <input
            type="range"
            aria-label="Iterate"
            aria-valuetext={of.widenings.includes(wanted) ? `${wanted}, which widens` : undefined}
            min={0}
            max={last}
            value={wanted}
            disabled={stale.value}
            onInput={({ currentTarget }) => move(() => currentTarget.valueAsNumber)}
          />
        </div>
      </div>
      <Action class="to-widening" unless={of.widenings.length === 0} run={() => toWidening(of)}>
        <Icon name="widening" /> Next widening
      </Action>
      <div class="standing" role="status">
        <p>
          <strong>
            Iterate {iterate.index} of {last}
          </strong>{" "}
          <span class={`badge ${iterate.fixpoint ? "proved" : "unknown"}`}>
            {iterate.fixpoint && <Icon name="proved" />}
            <Term of="fixpoint">{iterate.fixpoint ? "Fixpoint" : "Not a fixpoint"}</Term>
          </span>
        </p>
        <p class="hint">
          {iterate.fixpoint
            ? `Every run, however long, stays inside these tables.${of.widenings.length === 0 ? " No bound had to be widened." : ""}`
            : of.outcome !== "fixpoint" && iterate.index === last
              ? of.outcomeText
              : changes(iterate)}
        </p>
      </div>
    </div>
  );
}
