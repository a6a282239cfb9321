import type { ConcreteClass, Configuration, Thread } from "pitally";
import { useMemo } from "preact/hooks";
import { chooseClass, detailed, pointsAt, spot, view } from "../state/view.ts";
import { Details } from "../widgets/Details.tsx";
import { Fold } from "../widgets/Fold.tsx";
import { Point } from "../widgets/Point.tsx";
import { Some } from "../widgets/Some.tsx";
import { Term } from "../widgets/Term.tsx";
import { binding, plural } from "../wording.ts";

function ThreadList({ of }: { of: Thread[] }) {
  const entry = ({ id, points, marker, environment, ambient, touched }: Thread) => (
    <li key={id} class={touched ? "thread touched" : "thread"} {...pointsAt(points)}>
      <span>
        {points.map((label, position) => [position > 0 && " + ", <Point label={label} />])}
      </span>
      <span class="marker" title={`The marker of thread ${id}`}>
        <span class="unseen">marker </span>
        {marker}
      </span>
      <ul class="facts aside">
        {ambient !== null && <li>ambient {ambient}</li>}
        {environment
          .filter(({ variable, name }) => detailed.value || variable !== name)
          .map((value) => (
            <li title={`${value.name} is (${value.restriction}, ${value.marker})`}>
              {binding(value)}
            </li>
          ))}
      </ul>
    </li>
  );
  return (
    <Some of={of} first={12}>
      {(some) => <ul>{some.map(entry)}</ul>}
    </Some>
  );
}

/** They are the same in each iterate, and so are drawn once. */
function Members({ of, threads }: { of: ConcreteClass; threads: Map<number, Thread> }) {
  return useMemo(
    () => <ThreadList of={of.threads.flatMap((id) => threads.get(id) ?? [])} />,
    [of.name, threads],
  );
}

function Groups({ of, threads }: { of: ConcreteClass[]; threads: Map<number, Thread> }) {
  const group = (concrete: ConcreteClass) => {
    const chosen = view.value.concreteClass === concrete.name;
    return (
      <article
        key={concrete.name}
        class={`group${chosen ? " chosen" : ""}`}
        data-class={concrete.name}
        {...spot(`threads of ${concrete.name}`)}
      >
        <h4>
          <button type="button" aria-pressed={chosen} onClick={() => chooseClass(concrete)}>
            <span class="name">{concrete.name}</span>
            {!concrete.inside && <span class="mark outside">✗ outside</span>}
            <span class="invitation">show counts</span>
          </button>
        </h4>
        <Members of={concrete} threads={threads} />
      </article>
    );
  };
  return (
    <Some of={of} first={20}>
      {(some) => some.map(group)}
    </Some>
  );
}

/** The threads of a configuration, grouped by concrete class. */
export function Threads({ of }: { of: Configuration }) {
  const everything = detailed.value;
  const threads = useMemo(() => {
    const shown = of.threads.filter(({ auxiliary }) => everything || !auxiliary);
    return new Map(shown.map((thread) => [thread.id, thread]));
  }, [of.threads, everything]);
  const empty = of.classes.filter((concrete) => concrete.threads.length === 0);
  const classed = new Set(of.classes.flatMap((concrete) => concrete.threads));
  const loose = [...threads.values()].filter(({ id }) => !classed.has(id));
  const occupied = of.classes.filter((concrete) => concrete.threads.some((id) => threads.has(id)));
  return (
    <>
      {threads.size === 0 ? (
        <p class="hint legend">No thread{of.threads.length > 0 && ", but for the replications"}.</p>
      ) : (
        <p class="hint legend">
          {plural(threads.size, "thread")} by <Term of="class" />, each with its{" "}
          <Term of="marker" />
          {threads.size < of.threads.length && ", besides the replications"}.
        </p>
      )}
      <Groups of={occupied} threads={threads} />
      {loose.length > 0 && (
        <article class="group">
          <h4 class="aside">In no class</h4>
          <ThreadList of={loose} />
        </article>
      )}
      {empty.length > 0 && (
        <Fold
          name="empty classes"
          title={`${plural(empty.length, "class", "classes")} with no thread`}
        >
          <Groups of={empty} threads={threads} />
        </Fold>
      )}
      <Details />
    </>
  );
}
