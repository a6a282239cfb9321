import type { ConcreteClass, Row } from "pitally";
import { pointsAt, setView, spot, view } from "../state/view.ts";
import { Assert } from "../widgets/Assert.tsx";
import { Counter } from "../widgets/Formula.tsx";
import { lazy } from "../widgets/lazy.tsx";
import { Some } from "../widgets/Some.tsx";
import { interval, proviso } from "../wording.ts";
import { Counted } from "./Counted.tsx";
import { Tighter } from "./Tighter.tsx";

const Plot = lazy(async () => (await import("../diagrams/Plot.tsx")).Plot);

type Place = { className: string; concrete: ConcreteClass | undefined };

function Line({ row, className, concrete }: Place & { row: Row }) {
  const { counter, bounds, before, widening } = row;
  const { plot } = view.value;
  const plotted = plot?.className === className && plot.counter === counter;
  const count = concrete?.counts.find((entry) => entry.counter === counter)?.value ?? 0;
  const broken = concrete?.broken.includes(counter);
  const tone = widening ? "widened" : before ? "changed" : undefined;
  const columns = concrete ? 4 : 3;
  return (
    <>
      <tr
        class={tone}
        data-counter={counter}
        {...pointsAt(row.points)}
        {...spot(`${counter} in ${className}`)}
      >
        <th scope="row">
          <button
            type="button"
            class="plots"
            title="Plot across the iterates"
            aria-label={`${counter}: plot across the iterates`}
            aria-expanded={plotted}
            onClick={() => setView({ plot: plotted ? null : { className, counter } })}
          >
            <Counter name={counter} />
          </button>
        </th>
        <td class="counted">
          <Counted of={row} />
          <Assert text={row.assertion} compact />
          {proviso(row) && <span class="hint proviso">{proviso(row)}</span>}
        </td>
        <td class="bounds">
          {before && <span class="before">{interval(before)} → </span>}
          {widening && (
            <span class="widens" role="img" aria-label="widened:">
              ∇{" "}
            </span>
          )}
          <span class="interval">{interval(bounds)}</span>
        </td>
        {concrete && (
          <td class={broken ? "count broken" : "count"}>
            {broken && (
              <span role="img" aria-label="outside:">
                ✗{" "}
              </span>
            )}
            {count}
          </td>
        )}
      </tr>
      {row.tighter && (
        <tr class="detail">
          <td colSpan={columns}>
            <Tighter of={row.tighter} />
          </td>
        </tr>
      )}
      {plotted && (
        <tr class="detail">
          <td colSpan={columns}>
            <Plot className={className} counter={counter} />
          </td>
        </tr>
      )}
    </>
  );
}

/** The intervals of a class, beside the counts of one concrete class if the run has any. */
export function Counters({ rows, first, ...place }: Place & { rows: Row[]; first: number }) {
  if (rows.length === 0) return null;
  return (
    <Some of={rows} first={first}>
      {(some) => (
        <table class="counters" aria-label={`Counters of ${place.className}`}>
          <thead>
            <tr>
              <th scope="col">Counter</th>
              <th scope="col">Counts</th>
              <th scope="col" class="bounds">
                Bounds
              </th>
              {place.concrete && (
                <th scope="col" class="count">
                  Trace
                </th>
              )}
            </tr>
          </thead>
          <tbody>
            {some.map((row) => (
              <Line key={row.counter} row={row} {...place} />
            ))}
          </tbody>
        </table>
      )}
    </Some>
  );
}
