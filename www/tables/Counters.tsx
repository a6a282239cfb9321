import type { ConcreteClass, Row } from "pitally";
import { pointsAsWritten, withoutValues } from "../state/copies.ts";
import { fold, pointsAt, setView, spot, view } from "../state/view.ts";
import { Assert } from "../widgets/Assert.tsx";
import { Counter } from "../widgets/Formula.tsx";
import { lazy } from "../widgets/lazy.tsx";
import { Some } from "../widgets/Some.tsx";
import { counted, interval, proviso } from "../wording.ts";
import { Counted } from "./Counted.tsx";
import { Tighter } from "./Tighter.tsx";

const Plot = lazy(async () => (await import("../diagrams/Plot.tsx")).Plot);

type Place = { className: string; concrete: ConcreteClass | undefined };

function Line({ row, className, concrete, isCopy }: Place & { row: Row; isCopy?: boolean }) {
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
        class={isCopy ? `copy ${tone ?? ""}` : tone}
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

/** The rows of the copies of one piece of text, under a row that has the bounds of them all. */
function Copies({ source, rows, ...place }: Place & { source: string; rows: Row[] }) {
  const { className, concrete } = place;
  const isWanted = ({ counter, widening }: Row) =>
    widening !== null || concrete?.broken.includes(counter) || view.value.plot?.counter === counter;
  const [open, toggle] = fold(`copies of ${source} in ${className}`, rows.some(isWanted));
  const highs = rows.map(({ bounds }) => bounds.high ?? Number.POSITIVE_INFINITY);
  const high = highs.reduce((a, b) => Math.max(a, b));
  const low = rows.map(({ bounds }) => bounds.low).reduce((a, b) => Math.min(a, b));
  const counters = new Set(rows.map(({ counter }) => counter));
  const counts = concrete?.counts.filter(({ counter }) => counters.has(counter)) ?? [];
  const [first] = rows;
  return (
    <>
      <tr
        class={rows.some(({ before }) => before) ? "copies changed" : "copies"}
        {...pointsAt(rows.flatMap(({ points }) => points))}
      >
        <th scope="row">
          <Counter name={source} />
        </th>
        <td class="counted">
          {first && <code>{counted(first, pointsAsWritten.value)}</code>}{" "}
          <button type="button" class="link" aria-expanded={open} onClick={toggle}>
            each of {rows.length} copies
          </button>
        </td>
        <td class="bounds">
          <span class="interval">
            {interval({ low, high: Number.isFinite(high) ? high : null })}
          </span>
        </td>
        {concrete && (
          <td class="count" title="The most that one copy has">
            {counts.reduce((most, { value }) => Math.max(most, value), 0)}
          </td>
        )}
      </tr>
      {open && rows.map((row) => <Line key={row.counter} row={row} isCopy {...place} />)}
    </>
  );
}

/** The intervals of a class, beside the counts of one concrete class if the run has any. */
export function Counters({ rows, first, ...place }: Place & { rows: Row[]; first: number }) {
  if (rows.length === 0) return null;
  const sources = [...Map.groupBy(rows, ({ counter }) => withoutValues(counter))];
  return (
    <Some of={sources} first={first}>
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
            {some.map(([source, copies]) =>
              copies.length > 1 ? (
                <Copies key={source} source={source} rows={copies} {...place} />
              ) : (
                copies.map((row) => <Line key={row.counter} row={row} {...place} />)
              ),
            )}
          </tbody>
        </table>
      )}
    </Some>
  );
}
