// What widening moved in an iterate: one bound on a number line, and the others a press away.

import type { AbstractStep, ClassTable, Iterate, Row, Widening } from "pitally";
import { ask } from "../state/analysis.ts";
import { isEncoding } from "../state/replications.ts";
import { pointsAt, setView, spot, view } from "../state/view.ts";
import { workspace } from "../state/workspace.ts";
import { ClassName } from "../widgets/ClassName.tsx";
import { Counter } from "../widgets/Formula.tsx";
import { Some } from "../widgets/Some.tsx";
import { Term } from "../widgets/Term.tsx";
import { useAnswer } from "../widgets/useAnswer.ts";
import { interval } from "../wording.ts";
import { Causes } from "./Causes.tsx";
import { Counted } from "./Counted.tsx";
import { NumberLine, type Stage } from "./NumberLine.tsx";
import "./widened.css";

const DEFAULT_THRESHOLDS = [1];
/** Telling which steps raise a counter takes the cases of each. */
const MOST_EXAMINED = 24;

type Moved = { name: string; table: ClassTable; row: Row; widening: Widening };

/** The model's threads come first, then its steps, then the encodings of `*P`. */
function movedIn({ classes }: Iterate): Moved[] {
  const rank = ({ table, row }: Moved) =>
    table.auxiliary || isEncoding(row.points) ? 2 : row.kind === "threads" ? 0 : 1;
  const moved = (table: ClassTable) =>
    table.rows.flatMap((row) =>
      row.widening
        ? { name: `${row.counter} in ${table.name}`, table, row, widening: row.widening }
        : [],
    );
  return classes.flatMap(moved).sort((a, b) => rank(a) - rank(b));
}

/** The steps that enlarged the class: those of them that add to the counter, if any is seen to. */
async function causesOf({ table, row }: Moved, { index, steps }: Iterate): Promise<AbstractStep[]> {
  const enlarging = steps.filter((step) => step.classes.includes(table.name));
  const uses = (step: AbstractStep) => row.points.every((label) => step.points.includes(label));
  const launches = async (step: AbstractStep) =>
    !uses(step) &&
    (await ask("cases", index, step.id))?.some(
      (one) => one.fate === "kept" && one.class === table.name && one.threads.includes(row.counter),
    );
  if (enlarging.length < 2) return enlarging;
  const adds = await Promise.all(
    row.kind === "threads" ? enlarging.slice(0, MOST_EXAMINED).map(launches) : enlarging.map(uses),
  );
  return adds.includes(true) ? enlarging.filter((_, position) => adds[position]) : enlarging;
}

function Steps({ of, iterate }: { of: Moved; iterate: Iterate }) {
  const steps = useAnswer(() => causesOf(of, iterate), []);
  return <Causes steps={steps ?? []} first={2} />;
}

function reasonFor({ joined, widened }: Widening, thresholds: number[]) {
  const threshold = <Term of="threshold" />;
  if (widened.high === joined.high) return ["The lower bound fell, so it drops further at once."];
  if (widened.high !== null)
    return ["It grew, so it jumps to the next ", threshold, `, ${widened.high}.`];
  if (thresholds.length === 0) return ["It grew, and with no ", threshold, " it jumps to ∞."];
  return ["It grew past the last ", threshold, `, ${Math.max(...thresholds)}, so it jumps to ∞.`];
}

export function Widened({ of }: { of: Iterate }) {
  const all = movedIn(of);
  const shown = all.find(({ name }) => name === view.value.widened) ?? all[0];
  if (!shown) return null;
  const { table, row, widening } = shown;
  const thresholds = workspace.value.options.thresholds ?? DEFAULT_THRESHOLDS;
  const tightened = interval(row.bounds) !== interval(widening.widened);
  const stages: Stage[] = [
    { name: "before", bounds: widening.old, tone: "plain" },
    { name: "joined", bounds: widening.joined, tone: "plain" },
    { name: "widened", bounds: widening.widened, tone: "widened" },
  ];
  if (tightened) stages.push({ name: "tightened", bounds: row.bounds, tone: "tightened" });
  const choice = (one: Moved) => (
    <button
      key={one.name}
      type="button"
      aria-label={`${one.row.counter} in ${one.table.title}`}
      title={`${one.row.counter} in ${one.table.title}`}
      aria-pressed={one === shown}
      onClick={() => setView({ widened: one.name })}
      {...pointsAt(one.row.points)}
    >
      <Counter name={one.row.counter} />
    </button>
  );
  return (
    <section class="widening" aria-label="What was widened" {...spot("the widening")}>
      <h3 {...pointsAt(row.points)}>
        <Term of="∇">Widened</Term> <Counter name={row.counter} /> in{" "}
        <ClassName name={table.name} title={table.title} />
        <span class="hint">
          {row.kind === "threads" ? "The threads at " : row.kind === "steps" && "How often "}
          <Counted of={row} />
        </span>
      </h3>
      <NumberLine stages={stages} thresholds={thresholds} />
      <p class="hint">
        {reasonFor(widening, thresholds)}
        {tightened && " The equalities bring it back."}
      </p>
      <Steps key={`${of.index} ${shown.name}`} of={shown} iterate={of} />
      {all.length > 1 && (
        <div class="others">
          <span class="aside">All {all.length} widened here:</span>
          <Some of={all} first={6}>
            {(some) => some.map(choice)}
          </Some>
        </div>
      )}
    </section>
  );
}
