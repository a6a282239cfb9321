import type { Configuration } from "pitally";
import { pointsAt, setView, spot, view } from "../state/view.ts";
import { Action } from "../widgets/Action.tsx";
import { StepWords } from "../widgets/Point.tsx";
import { Some } from "../widgets/Some.tsx";
import { rewind, wander } from "./moves.ts";

/** The steps so far, newest first. */
export function History({ of }: { of: Configuration }) {
  const newestFirst = of.trace.map((step, position) => ({ step, number: position + 1 })).reverse();
  return (
    <div class="history">
      <p class="wander">
        <Action unless={of.enabledCount === 0} run={() => wander(20)}>
          20 random steps
        </Action>
        <label class="field">
          <span>Seed</span>
          <input
            type="number"
            min={0}
            value={view.value.seed}
            onChange={({ currentTarget }) => setView({ seed: currentTarget.valueAsNumber >>> 0 })}
          />
        </label>
      </p>
      <p class="hint legend">
        {of.trace.length === 0 ? "No step yet." : "Press a step to go back to just after it."}
      </p>
      <Some of={newestFirst} first={30}>
        {(some) => (
          <ol reversed start={of.trace.length}>
            {some.map(({ step, number }) => (
              <li key={number} {...pointsAt(step.points)} {...spot(`step ${number} of the run`)}>
                <Action class="plain" run={() => rewind(of.trace, number)}>
                  <StepWords of={step} />
                </Action>
              </li>
            ))}
          </ol>
        )}
      </Some>
    </div>
  );
}
