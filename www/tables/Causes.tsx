import type { AbstractStep } from "pitally";
import { pointsAt, setView } from "../state/view.ts";
import { whatHappens } from "../widgets/Point.tsx";
import { Some } from "../widgets/Some.tsx";

function wayToCases({ id, points }: AbstractStep) {
  const name = points.join(",");
  return (
    <button
      key={id}
      type="button"
      class="link labels cause"
      title="Show the cases of this step"
      aria-label={`${name}: show the cases of this step`}
      onClick={() => setView({ iterateTab: "steps", step: name })}
      {...pointsAt(points)}
    >
      {name}
    </button>
  );
}

/** The steps that caused a change. Those that read alike share a line. */
export function Causes({ steps, first = 3 }: { steps: AbstractStep[]; first?: number }) {
  const line = (alike: AbstractStep[], position: number) => (
    <li {...pointsAt(alike.flatMap(({ points }) => points))}>
      <span class="aside">{position === 0 ? "Grows when" : "or"} </span>
      {alike[0] && whatHappens(alike[0])}{" "}
      <Some of={alike} first={8}>
        {(some) => some.map(wayToCases)}
      </Some>
    </li>
  );
  return (
    <Some of={[...Map.groupBy(steps, ({ text }) => text).values()]} first={first}>
      {(some) => <ul class="causes">{some.map(line)}</ul>}
    </Some>
  );
}
