import type { AbstractStep, Binding, Environment, Iterate, MarkerWord } from "pitally";
import { isEncoding } from "../state/replications.ts";
import { detailed, pointsAt, spot } from "../state/view.ts";
import { Details } from "../widgets/Details.tsx";
import { Point } from "../widgets/Point.tsx";
import { Some } from "../widgets/Some.tsx";
import { Term } from "../widgets/Term.tsx";
import { origins } from "../wording.ts";
import { Causes } from "./Causes.tsx";

/** What holds now, after what held in the iterate before and no longer does. */
function Facts({ now, before, aside }: { now: string[]; before?: string[]; aside?: boolean }) {
  return (
    <ul class={aside ? "facts aside" : "facts"}>
      {before
        ?.filter((fact) => !now.includes(fact))
        .map((fact) => (
          <li class="former">
            <span class="unseen">no longer: </span>
            <del>{fact}</del>
          </li>
        ))}
      {now.map((fact) => (
        <li>{before && !before.includes(fact) ? <ins>{fact}</ins> : fact}</li>
      ))}
    </ul>
  );
}

/** As `a ∈ {a}`, which only says that a name is itself. */
const isIdentity = ({ variable, restrictions }: Binding) =>
  restrictions.length === 1 && restrictions[0] === variable;

const names = ({ bindings, relations }: Environment) => [
  ...bindings.filter((binding) => detailed.value || !isIdentity(binding)).map(origins),
  ...relations,
];

export const worthShowing = (environments: Environment[]) =>
  environments.filter(({ point }) => detailed.value || !isEncoding([point]));

/** The letters of a marker, with those that it could not have before marked. Nothing if there is none. */
function word({ marker, letters, ends }: MarkerWord, before: Environment) {
  const old = before.words.find((other) => other.marker === marker) ?? { letters: [], ends: true };
  const isNew = (letter: string, position: number) =>
    !(old.letters[position] ?? (old.ends ? ["ε"] : [letter])).includes(letter);
  const opened = !ends && (old.ends || old.letters.length > letters.length);
  if (!opened && !letters.some((set, position) => set.some((one) => isNew(one, position)))) return;
  const choice = (set: string[], position: number) => [
    position > 0 && ".",
    set.length > 1 && "(",
    set.map((one, rank) => [rank > 0 && "|", isNew(one, position) ? <ins>{one}</ins> : one]),
    set.length > 1 && ")",
  ];
  return (
    <li>
      {marker} = {letters.map(choice)}
      {!ends && (opened ? <ins>.…</ins> : ".…")}
    </li>
  );
}

function Entry({ of, steps }: { of: Environment; steps: AbstractStep[] }) {
  const { point, markers, changed, before } = of;
  return (
    <li
      class={changed ? "environment changed" : "environment"}
      {...pointsAt([point])}
      {...spot(`environment at ${point}`)}
    >
      <Point label={point} />{" "}
      {changed && <span class="mark">{before ? "changed" : "reached"}</span>}
      {changed && <Causes steps={steps.filter((step) => step.environments.includes(point))} />}
      <Facts now={names(of)} before={before ? names(before) : undefined} />
      <Facts now={markers} before={before?.markers} aside />
      {before && <ul class="facts aside">{of.words.map((each) => word(each, before))}</ul>}
    </li>
  );
}

export function EnvironmentList({ of, steps }: { of: Environment[]; steps: AbstractStep[] }) {
  return (
    <Some of={of} first={60}>
      {(some) => (
        <ul>
          {some.map((environment) => (
            <Entry key={environment.point} of={environment} steps={steps} />
          ))}
        </ul>
      )}
    </Some>
  );
}

export function Environments({ of: { environments, steps } }: { of: Iterate }) {
  if (environments.length === 0) return <p class="hint">This iterate reaches no program point.</p>;
  const changedFirst = worthShowing(environments).sort(
    (a, b) => Number(b.changed) - Number(a.changed),
  );
  return (
    <>
      <p class="hint legend">
        The <Term of="environment" /> of each <Term of="program point" />: where its names come
        from, and what is known of their <Term of="marker">markers</Term>.
      </p>
      <EnvironmentList of={changedFirst} steps={steps} />
      <Details />
    </>
  );
}
