import type { AbstractStep, ClassTable, ConcreteClass, Constraint, Row } from "pitally";
import { useEffect, useRef } from "preact/hooks";
import { isEncoding } from "../state/replications.ts";
import { detailed, fold, pointsAt, setTableOpen, setView, spot, view } from "../state/view.ts";
import { Assert } from "../widgets/Assert.tsx";
import { ClassName } from "../widgets/ClassName.tsx";
import { Formula } from "../widgets/Formula.tsx";
import { Some } from "../widgets/Some.tsx";
import { Term } from "../widgets/Term.tsx";
import { plural } from "../wording.ts";
import { Causes } from "./Causes.tsx";
import { Counters } from "./Counters.tsx";

type Props = {
  /** The class at the fixpoint. */
  final: ClassTable;
  /** The class in the iterate on show, if it exists there. */
  table: ClassTable | undefined;
  /** The steps that led to that iterate. */
  steps: AbstractStep[];
  inRun: ConcreteClass[];
  /** The counters that proofs use. */
  inProofs: Set<string> | undefined;
  open: boolean;
  /** Whether it is the only class, and so has no reason to fold. */
  alone: boolean;
};

const MOST_CHOICES = 50;
const MOST_CHANGES = 200;

function Former({ of }: { of: Constraint }) {
  return (
    <li class="former" {...pointsAt(of.points)}>
      <del>
        <Formula of={of} />
      </del>
      <span class="mark">before</span>
    </li>
  );
}

function Equality({ of, broken }: { of: Constraint; broken: boolean }) {
  return (
    <li class={broken ? "broken" : of.changed ? "changed" : undefined} {...pointsAt(of.points)}>
      <details>
        <summary>
          <Formula of={of} />
          {of.changed && <span class="mark">new</span>}
          {broken && <span class="mark outside">✗ false in the trace</span>}
        </summary>
        <p class="hint">{of.sentence}</p>
      </details>
      <Assert text={of.assertion} compact />
    </li>
  );
}

/** The table's rows, and one for each counter that it holds at 0 but the run does not. */
function rowsOf({ final, table }: Props, concrete: ConcreteClass | undefined): Row[] {
  const rows = table?.rows ?? [];
  const listed = new Set(rows.map((row) => row.counter));
  const unlisted = (concrete?.counts ?? [])
    .filter(({ counter }) => !listed.has(counter))
    .map(({ counter }): Row => {
      const later = final.rows.find((row) => row.counter === counter);
      const { kind = "threads", points = [] } = later ?? {};
      const bounds = { low: 0, high: 0 };
      return {
        counter,
        kind,
        points,
        bounds,
        before: null,
        widening: null,
        assertion: null,
        tighter: null,
      };
    });
  return [...rows, ...unlisted];
}

function ConcreteChoice({ among, shown }: { among: ConcreteClass[]; shown: ConcreteClass }) {
  // The Trace column then says all that there is to say.
  if (among.length === 1 && shown.name === shown.class) return null;
  const choices = new Set([shown, ...among.slice(-MOST_CHOICES)]);
  return (
    <p class="beside">
      <label class="field">
        <span>In the trace</span>
        <select
          value={shown.name}
          onChange={({ currentTarget }) => setView({ concreteClass: currentTarget.value })}
        >
          {among
            .filter((concrete) => choices.has(concrete))
            .map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
        </select>
      </label>
      <span class={`badge ${shown.inside ? "proved" : "violated"}`}>
        {shown.inside ? "inside" : "outside"} this iterate
      </span>
    </p>
  );
}

function Contents(props: Props) {
  const { final, table, steps, inRun, inProofs } = props;
  const [everything, toggleEverything] = fold(`all of ${final.name}`);
  const { concreteClass, plot } = view.value;
  const concrete =
    inRun.find(({ name }) => name === concreteClass) ??
    inRun.find(({ inside }) => !inside) ??
    inRun.findLast(({ threads }) => threads.length > 0) ??
    inRun.at(-1);
  const broken = new Set(concrete?.broken);
  const rows = rowsOf(props, concrete);
  const equalities = table?.equalities ?? [];

  const essential = (row: Row) =>
    (row.kind === "threads" &&
      row.bounds.high !== 0 &&
      (final.auxiliary || !isEncoding(row.points))) ||
    (row.kind !== "born" && inProofs?.has(row.counter)) ||
    (row.kind !== "happened" && row.kind !== "born" && broken.has(row.counter)) ||
    (plot?.className === final.name && plot.counter === row.counter);
  const shownRows = rows.filter(
    (row) => essential(row) || (detailed.value && (row.before || row.widening)),
  );
  const visible = new Set(["born", ...rows.filter(essential).map((row) => row.counter)]);
  const threads = new Set(rows.filter((row) => row.kind === "threads").map((row) => row.counter));
  // One such as `x3 = born` only says that a server is always there.
  const isTelling = (counters: string[]) =>
    counters.filter((name) => name !== "born").length > 1 ||
    counters.some((name) => name !== "born" && inProofs?.has(name));
  const isPlain = ({ counters }: Constraint) =>
    counters.every((name) => visible.has(name)) &&
    counters.some((name) => threads.has(name)) &&
    isTelling(counters);
  const shownEqualities = equalities.filter(
    (equality) =>
      isPlain(equality) || broken.has(equality.text) || (detailed.value && equality.changed),
  );
  const former = (table?.former ?? []).filter(
    (equality) => everything || detailed.value || isPlain(equality),
  );
  const folded = [
    rows.length > shownRows.length && plural(rows.length - shownRows.length, "more counter"),
    equalities.length > shownEqualities.length &&
      plural(equalities.length - shownEqualities.length, "more equality", "more equalities"),
  ].filter(Boolean);
  const lines = [
    ...former.map((equality) => <Former key={equality.text} of={equality} />),
    ...(everything ? equalities : shownEqualities).map((equality) => (
      <Equality key={equality.text} of={equality} broken={broken.has(equality.text)} />
    )),
  ];

  return (
    <div class="contents">
      {!table && <p class="hint">This iterate allows no such class yet.</p>}
      {table?.changed && (
        <Causes steps={steps.filter((step) => step.classes.includes(final.name))} />
      )}
      <Counters
        className={final.name}
        rows={everything ? rows : shownRows}
        first={table?.changed ? MOST_CHANGES : 40}
        concrete={concrete}
      />
      <Some of={lines} first={table?.changed ? MOST_CHANGES : 12}>
        {(some) => <ul class="equalities">{some}</ul>}
      </Some>
      {everything && (
        <p class="hint legend">
          <Term of="x" /> counts threads, <Term of="y" /> and <Term of="z" /> past steps, and{" "}
          <Term of="born" /> says if the <Term of="class" /> exists.
        </p>
      )}
      {folded.length > 0 && (
        <button type="button" class="link more" onClick={toggleEverything}>
          {everything ? "Show less" : `Show ${folded.join(" and ")}`}
        </button>
      )}
      {concrete && <ConcreteChoice among={inRun} shown={concrete} />}
    </div>
  );
}

export function ClassCard(props: Props) {
  const { final, table, inRun, open, alone } = props;
  const card = useRef<HTMLElement>(null);
  const chosen = inRun.find(({ name }) => name === view.value.concreteClass)?.name;
  useEffect(() => {
    if (chosen) card.current?.scrollIntoView({ block: "nearest" });
  }, [chosen]);
  const heading = (
    <>
      <ClassName name={final.name} title={final.title} />
      {table?.first && <span class="mark">new</span>}
      <span class="aside description">{table || open ? final.description : "not yet"}</span>
      {!open && inRun.some(({ inside }) => !inside) && (
        <span class="mark outside">✗ trace outside</span>
      )}
    </>
  );
  return (
    <article
      ref={card}
      class={`class${chosen ? " chosen" : ""}`}
      data-class={final.name}
      {...spot(`class ${final.name}`)}
    >
      <h3>
        {alone && open ? (
          <span>{heading}</span>
        ) : (
          <button
            type="button"
            class="disclosure"
            aria-expanded={open}
            onClick={() => setTableOpen(final.name, !open)}
          >
            {heading}
          </button>
        )}
      </h3>
      {open && <Contents {...props} />}
    </article>
  );
}
