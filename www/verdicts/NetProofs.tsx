import type { NetPlace, NetProof } from "pitally";
import { pointsAt } from "../state/view.ts";
import { Fold } from "../widgets/Fold.tsx";
import { Counter } from "../widgets/Formula.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Some } from "../widgets/Some.tsx";
import { plural } from "../wording.ts";
import { Evidence } from "./Evidence.tsx";

function Legend({ places }: { places: NetPlace[] }) {
  return (
    <dl class="places">
      {places.map(({ name, text, points }) => (
        <div key={name} {...pointsAt(points)}>
          <dt>{points.length > 0 ? <Counter name={name} /> : name}</dt>
          <dd>{points.length > 0 ? <code>{text}</code> : text}</dd>
        </div>
      ))}
    </dl>
  );
}

function Facts({ of }: { of: string[] }) {
  if (of.length === 0) return null;
  return (
    <>
      <p>These facts carry the proof. While they and the assertion hold, no step breaks any:</p>
      <ul class="reasons carrying">
        {of.map((fact) => (
          <li key={fact}>
            <Prose>{fact}</Prose>
          </li>
        ))}
      </ul>
    </>
  );
}

function States({ of: { places, headings, states, stateCount, sum } }: { of: NetProof }) {
  const byName = new Map(places.map((place) => [place.name, place]));
  const thread = (name: string) => {
    const { title = name, text, points = [] } = byName.get(name) ?? {};
    return (
      <code title={text} {...pointsAt(points)}>
        {title}
      </code>
    );
  };
  const part = stateCount > states.length ? `The first ${states.length} of` : "All";
  const isCounted = states.some(({ most }) => most !== states[0]?.most);
  return (
    <Some of={states} first={6}>
      {(shown) => (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        <section class="net-states" aria-label={`States for ${sum}`} tabIndex={0}>
          <table>
            <caption>
              {part} {plural(stateCount, "state")}, one to a row
              {isCounted && [". The last column bounds ", <code>{sum}</code>]}
            </caption>
            <thead>
              <tr>
                {headings.map((heading) => (
                  <th scope="col">
                    <code>{heading}</code>
                  </th>
                ))}
                {isCounted && <th scope="col">Sum</th>}
              </tr>
            </thead>
            <tbody>
              {shown.map(({ columns, most }) => (
                <tr>
                  {columns.map((names) => (
                    <td>{names.map(thread)}</td>
                  ))}
                  {isCounted && <td>≤&nbsp;{most}</td>}
                </tr>
              ))}
            </tbody>
          </table>
        </section>
      )}
    </Some>
  );
}

/** What the reasons of a proof on spotlight nets speak of, and how such a proof works. */
export function NetProofs({ nets, position }: { nets: NetProof[]; position: number }) {
  return (
    <>
      {nets.map((net, rank) => (
        <>
          <Facts of={net.facts} />
          {net.states.length > 0 ? <States of={net} /> : <Legend places={net.places} />}
          <Fold name={`net ${position} ${rank}`} title="How this proves it">
            <p class="hint">
              <Prose>{net.text}</Prose>
            </p>
          </Fold>
        </>
      ))}
      <Evidence nets={position} />
    </>
  );
}
