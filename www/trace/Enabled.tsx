import type { Configuration, Step } from "pitally";
import { useRef } from "preact/hooks";
import { fold, pointsAt } from "../state/view.ts";
import { Action } from "../widgets/Action.tsx";
import { StepWords } from "../widgets/Point.tsx";
import { Some } from "../widgets/Some.tsx";
import { goTo, NEXT_STEPS } from "./moves.ts";

type Props = Pick<Configuration, "enabled" | "enabledCount" | "threads" | "trace">;

const wording = ({ points, text }: Step) => `${points} ${text}`;

/** The steps that can be taken next. Those that read alike show their threads' markers. */
export function Enabled({ enabled, enabledCount, threads, trace }: Props) {
  const choices = useRef<HTMLDivElement>(null);
  const [open, toggle] = fold(NEXT_STEPS, true);
  const alike = Map.groupBy(enabled, wording);
  const markers = (step: Step) =>
    step.threads.map((id) => threads.find((thread) => thread.id === id)?.marker).join(", ");
  const fire = (step: Step) => {
    // The button is about to go, and the keyboard must not be sent back to the top of the page.
    choices.current?.focus({ preventScroll: true });
    goTo([...trace, step]);
  };
  const entry = (step: Step) => (
    <li key={step.id} {...pointsAt(step.points)}>
      <Action run={() => fire(step)}>
        <StepWords of={step} />{" "}
        {alike.get(wording(step))?.length !== 1 && (
          <span class="marker">markers {markers(step)}</span>
        )}
      </Action>
    </li>
  );
  return (
    <div class="enabled">
      <h3>
        <button type="button" class="disclosure" aria-expanded={open} onClick={toggle}>
          {enabledCount === 0 ? "No step is possible" : "Choose the next step"}
          {enabledCount > enabled.length && ` (${enabled.length} of ${enabledCount})`}
        </button>
      </h3>
      {open && (
        <div class="choices" ref={choices} tabIndex={-1}>
          <Some of={enabled} first={20}>
            {(some) => <ul>{some.map(entry)}</ul>}
          </Some>
        </div>
      )}
    </div>
  );
}
