import type { AbstractStep, Iterate } from "pitally";
import { useEffect, useRef } from "preact/hooks";
import { titleOf } from "../state/analysis.ts";
import { pointsAt, setView, spot, view } from "../state/view.ts";
import { Fold } from "../widgets/Fold.tsx";
import { StepWords } from "../widgets/Point.tsx";
import { Some } from "../widgets/Some.tsx";
import { Term } from "../widgets/Term.tsx";
import { plural } from "../wording.ts";
import { Cases } from "./Cases.tsx";

function effectOf({ fired, classes, environments }: AbstractStep): string {
  if (!fired) return "Did not fire: every case was discarded.";
  const grown = [
    classes.length > 0 &&
      `${classes.length > 1 ? "classes" : "class"} ${classes.map(titleOf).join(", ")}`,
    environments.length > 0 && `the environments at ${environments.join(", ")}`,
  ].filter(Boolean);
  return grown.length > 0 ? `Enlarged ${grown.join(" and ")}.` : "Fired, and added nothing new.";
}

function StepList({ steps, iterate }: { steps: AbstractStep[]; iterate: number }) {
  const opened = useRef<HTMLLIElement>(null);
  const position = steps.findIndex((step) => step.points.join(",") === view.value.step);
  useEffect(() => {
    opened.current?.scrollIntoView({ block: "nearest" });
  }, []);
  const entry = (step: AbstractStep) => {
    const name = step.points.join(",");
    const open = view.value.step === name;
    return (
      <li
        key={step.id}
        ref={open ? opened : null}
        class="abstract-step"
        {...pointsAt(step.points)}
        {...spot(`step ${name}`)}
      >
        <button
          type="button"
          class="disclosure"
          aria-expanded={open}
          onClick={() => setView({ step: open ? null : name })}
        >
          <StepWords of={step} />
        </button>
        <p class="hint">{effectOf(step)}</p>
        {open && <Cases iterate={iterate} step={step.id} />}
      </li>
    );
  };
  return (
    <Some of={steps} first={Math.max(40, position + 1)}>
      {(some) => <ul>{some.map(entry)}</ul>}
    </Some>
  );
}

/** The steps that led to an iterate. Those that fired come first. */
export function Steps({ of: { steps, index } }: { of: Iterate }) {
  if (steps.length === 0) return <p class="hint">No step was tried for this iterate.</p>;
  const fired = steps.filter((step) => step.fired);
  const idle = steps.filter((step) => !step.fired);
  return (
    <>
      <p class="hint">
        These steps were tried on iterate {index - 1}. Open one to see its{" "}
        <Term of="case">cases</Term>.
      </p>
      <StepList steps={fired} iterate={index} />
      {idle.length > 0 && (
        <Fold open name="idle steps" title={`${plural(idle.length, "step")} that did not fire`}>
          <StepList steps={idle} iterate={index} />
        </Fold>
      )}
    </>
  );
}
