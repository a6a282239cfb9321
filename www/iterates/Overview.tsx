// Counters against iterates: when each upper bound grew, and where widening moved it.

import type { ClassTable, Iterate, Report, Row, Version } from "pitally";
import { ask, pointsByLabel } from "../state/analysis.ts";
import { detailed, fold, pointsAt, spot } from "../state/view.ts";
import { inOrder } from "../tables/order.ts";
import { ClassName } from "../widgets/ClassName.tsx";
import { Details } from "../widgets/Details.tsx";
import { Counter } from "../widgets/Formula.tsx";
import { Some } from "../widgets/Some.tsx";
import { Term } from "../widgets/Term.tsx";
import { useAnswer } from "../widgets/useAnswer.ts";
import { useWidth } from "../widgets/useWidth.ts";
import { counted, interval } from "../wording.ts";
import { move } from "./move.ts";
import "./overview.css";

const HEADER_PIXELS = 72;
const COLUMN_PIXELS = 24;

type Room = { fitting: number; current: number };

/** The iterates that moved a bound, and the one on show: as many as fit, around that one. */
function columnsOf(versions: Version[], { fitting, current }: Room): number[] {
  const moving = versions.filter(({ table }) =>
    table.rows.some((row) => row.before || row.widening),
  );
  const all = [...new Set([...moving.map(({ iterate }) => iterate), current])].sort(
    (a, b) => a - b,
  );
  const first = Math.max(0, Math.min(all.indexOf(current) - (fitting >> 1), all.length - fitting));
  return all.slice(first, first + fitting);
}

function Cell({ row, own }: { row: Row | undefined; own: boolean }) {
  if (!row || (row.bounds.high === 0 && !row.widening)) return <td />;
  const { bounds, before, widening } = row;
  const tone = own && widening ? "widened" : own && before ? "changed" : "steady";
  return (
    <td class={tone} title={interval(bounds)}>
      {tone === "widened" && <sup>∇</sup>}
      {bounds.high ?? "∞"}
    </td>
  );
}

function Grid({ versions, ...room }: Room & { versions: Version[] }) {
  const columns = columnsOf(versions, room);
  const [flags] = fold("every counter");
  const shown = columns.map((index) => {
    const version = versions.findLast(({ iterate }) => iterate <= index);
    const rows = new Map(version?.table.rows.map((row) => [row.counter, row]));
    return { rows, own: version?.iterate === index };
  });
  const all = versions.at(-1)?.table.rows ?? [];
  const line = (row: Row) => (
    <tr key={row.counter} data-counter={row.counter} {...pointsAt(row.points)}>
      <th scope="row" title={counted(row, pointsByLabel.value)}>
        <Counter name={row.counter} />
      </th>
      {shown.map(({ rows, own }) => (
        <Cell row={rows.get(row.counter)} own={own} />
      ))}
    </tr>
  );
  const heading = (index: number) => (
    <th scope="col">
      <button
        type="button"
        aria-label={`Iterate ${index}`}
        aria-current={index === room.current}
        onClick={() => move(() => index)}
      >
        {index}
      </button>
    </th>
  );
  return (
    <Some of={all.filter(({ kind }) => flags || kind === "threads" || kind === "steps")} first={40}>
      {(some) => (
        <table>
          <thead>
            <tr>
              <td />
              {columns.map(heading)}
            </tr>
          </thead>
          <tbody>{some.map(line)}</tbody>
        </table>
      )}
    </Some>
  );
}

function OfClass({ table, ...room }: Room & { table: ClassTable }) {
  const versions = useAnswer(() => ask("versions", table.name), [table.name]);
  return (
    <article data-class={table.name} {...spot(`class ${table.name}`)}>
      <h3>
        <ClassName name={table.name} title={table.title} />
      </h3>
      {versions && <Grid versions={versions} {...room} />}
    </article>
  );
}

export function Overview({ report, iterate }: { report: Report; iterate: Iterate }) {
  const [box, width] = useWidth();
  const [flags, toggleFlags] = fold("every counter");
  const fitting = Math.max(4, Math.floor((width - HEADER_PIXELS) / COLUMN_PIXELS));
  const all = inOrder(report, iterate);
  const encodings = all.filter(({ auxiliary }) => auxiliary);
  const classes = [
    ...all.filter(({ auxiliary }) => !auxiliary),
    ...(detailed.value ? encodings : []),
  ];
  return (
    <div class="overview" ref={box}>
      <p class="hint legend">
        The upper bound of each counter, in the iterates that moved one. It is blue where it
        changed, and has <Term of="∇" /> where it was widened, even if the equalities then brought
        it back.
      </p>
      <label class="switch">
        <input type="checkbox" checked={flags} onChange={toggleFlags} />
        With z and born
      </label>
      <Some of={classes} first={12}>
        {(some) =>
          some.map((table) => (
            <OfClass key={table.name} table={table} fitting={fitting} current={iterate.index} />
          ))
        }
      </Some>
      {encodings.length > 0 && <Details />}
    </div>
  );
}
