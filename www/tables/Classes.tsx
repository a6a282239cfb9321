import type { ClassTable, Configuration, Iterate, Report } from "pitally";
import { useMemo, useRef, useState } from "preact/hooks";
import { shape, windowHeight } from "../layout/shape.ts";
import { families } from "../state/copies.ts";
import { detailed, view } from "../state/view.ts";
import { Fold } from "../widgets/Fold.tsx";
import { Later } from "../widgets/Later.tsx";
import { Some } from "../widgets/Some.tsx";
import { plural } from "../wording.ts";
import { ClassCard } from "./ClassCard.tsx";
import { EnvironmentList, worthShowing } from "./Environments.tsx";
import { Known } from "./Known.tsx";
import { featuredClasses, inOrder } from "./order.ts";
import { Widened } from "./Widened.tsx";
import "./tables.css";

const MOST_OPEN = 3;
const FILTER_FROM = 20;

/** About how high a small card is, in `rem`, and how far down the window the first stands. */
const HEIGHTS = { open: 11, closed: 2.4, top: 14 };

/** The cards that are below the window while the pane is at its top. */
function pastWindow(tables: ClassTable[], isOpen: (table: ClassTable) => boolean): ClassTable[] {
  let room = windowHeight.value - HEIGHTS.top;
  return tables.filter((table) => {
    const isPast = room <= 0;
    room -= isOpen(table) ? HEIGHTS.open : HEIGHTS.closed;
    return isPast;
  });
}

type Props = { report: Report; iterate: Iterate; configuration: Configuration };

/** The tables of an iterate, after all that changed in it. */
export function Classes({ report, iterate, configuration }: Props) {
  const [filter, setFilter] = useState("");
  const featured = useMemo(() => featuredClasses(report), [report]);
  // A trace that is folded away and has not begun has no counts worth a column.
  const traced = configuration.trace.length > 0 || view.value.panes.includes("trace");
  const inRun = useMemo(
    () => Map.groupBy(traced ? configuration.classes : [], (concrete) => concrete.class),
    [configuration, traced],
  );
  // The report's tables of the fixpoint also say what is known from elsewhere.
  const shown = iterate.fixpoint && report.classes.length > 0 ? report.classes : iterate.classes;
  const tables = new Map(shown.map((table) => [table.name, table]));
  // A number is a name too, but has no table worth showing unless it is used as a channel.
  const all = inOrder(report, iterate).filter(
    ({ name, auxiliary }) => !auxiliary || !/^-?\d+$/.test(name),
  );
  const chosen = configuration.classes.find(({ name }) => name === view.value.concreteClass)?.class;
  const isChanged = ({ name }: ClassTable) => tables.get(name)?.changed ?? false;
  const isMain = ({ name, auxiliary }: ClassTable) => featured.has(name) || !auxiliary;
  const opened = all.filter(isMain).slice(0, Math.min(featured.size || MOST_OPEN, MOST_OPEN));
  const sought = all.length >= FILTER_FROM ? filter.trim() : "";
  const found = all.filter(({ name, title }) => name.includes(sought) || title.includes(sought));

  const isOpen = (table: ClassTable) =>
    view.value.tables.get(table.name) ?? (isChanged(table) || opened.includes(table));

  const card = (final: ClassTable) => (
    <Later key={final.name} now={!outOfSight.has(final)}>
      <ClassCard
        final={final}
        table={tables.get(final.name)}
        steps={iterate.steps}
        inRun={inRun.get(final.name) ?? []}
        alone={all.length === 1}
        inProofs={featured.get(final.name)}
        open={isOpen(final)}
      />
    </Later>
  );
  const cards = (list: ClassTable[]) => {
    const sources = Map.groupBy(
      list,
      (table) => (!sought && families.value.get(table.name)) || table,
    );
    const hasChosen = (members: ClassTable[]) => members.some(({ name }) => name === chosen);
    const groups = [...sources];
    return (
      <Some of={groups} first={FILTER_FROM}>
        {(some) => {
          // The class chosen in the trace is shown even if it comes late in a long list.
          const late = groups.slice(some.length).filter(([, members]) => hasChosen(members));
          return [...some, ...late].flatMap(([source, [first, ...others]]) => [
            first && card(first),
            others.length > 0 && (
              <Fold
                key={`more of ${source}`}
                name={`more of ${source}`}
                open={hasChosen(others)}
                title={
                  <span>
                    {others.length} more of <code>{source}</code>
                  </span>
                }
              >
                <Some of={others} first={FILTER_FROM}>
                  {(members) => members.map(card)}
                </Some>
              </Fold>
            ),
          ]);
        }}
      </Some>
    );
  };
  const isListed = (table: ClassTable) =>
    isMain(table) || sought || (detailed.value && isChanged(table));
  const changed = found.filter((table) => isListed(table) && isChanged(table));
  changed.sort((a, b) => Number(isMain(b)) - Number(isMain(a)));
  const steady = found.filter((table) => isListed(table) && !isChanged(table));
  const auxiliary = found.filter((table) => !isListed(table));
  // A new iterate opens at the top of the pane, so in a long list most of its cards can wait.
  const last = useRef(iterate.index);
  const waits = last.current !== iterate.index && !view.value.plot && all.length >= FILTER_FROM;
  last.current = iterate.index;
  // Those that are folded under their family take no room, and other shapes of the page scroll whole.
  const isSimple = families.value.size === 0 && shape.value === "columns";
  const listed = [changed, steady].flatMap((list) => list.slice(0, FILTER_FROM));
  const outOfSight = new Set(waits && isSimple ? pastWindow(listed, isOpen) : []);
  const environments = worthShowing(iterate.environments.filter(({ changed }) => changed));
  return (
    <>
      <Widened of={iterate} />
      {report.open && <Known of={iterate} />}
      {all.length >= FILTER_FROM && (
        <input
          type="search"
          aria-label="Find a class"
          placeholder={`Find among ${all.length} classes`}
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
      )}
      <div class="changes">
        {changed.length > 0 && steady.length > 0 && <h3 class="section">Classes that changed</h3>}
        {cards(changed)}
        {environments.length > 0 && (
          <Fold
            name="changed environments"
            open={detailed.value || changed.length === 0}
            title={`${plural(environments.length, "environment")} changed`}
          >
            <EnvironmentList of={environments} steps={iterate.steps} />
          </Fold>
        )}
      </div>
      {changed.length + environments.length > 0 && steady.length > 0 && (
        <h3 class="section">Classes that did not change</h3>
      )}
      {cards(steady)}
      {auxiliary.length > 0 && (
        <Fold
          name="replications"
          open={auxiliary.some(({ name }) => name === chosen)}
          title="How the replications are encoded"
        >
          {cards(auxiliary)}
        </Fold>
      )}
    </>
  );
}
