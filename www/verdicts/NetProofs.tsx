import type { NetPlace, NetProof } from "pitally";
import { Engine } from "../engine/client.ts";
import { download, fileStem } from "../files/saving.ts";
import { notifyFailure } from "../state/notices.ts";
import { pointsAt } from "../state/view.ts";
import { workspace } from "../state/workspace.ts";
import { Action } from "../widgets/Action.tsx";
import { Fold } from "../widgets/Fold.tsx";
import { Counter } from "../widgets/Formula.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { Some } from "../widgets/Some.tsx";
import { plural } from "../wording.ts";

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

function States({ of: { places, states, stateCount, sum } }: { of: NetProof }) {
  const byName = new Map(places.map((place) => [place.name, place]));
  const thread = (name: string) => {
    const { text = name, points = [] } = byName.get(name) ?? {};
    return <code {...pointsAt(points)}>{points.length > 0 ? text : name}</code>;
  };
  const columns = states[0]?.columns.length ?? 0;
  const part = stateCount > states.length ? `The first ${states.length} of` : "All";
  return (
    <Some of={states} first={6}>
      {(shown) => (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        <section class="net-states" aria-label={`States for ${sum}`} tabIndex={0}>
          <table>
            <thead>
              <tr>
                <th scope="col">
                  <code>{sum}</code>
                </th>
                {columns > 0 && (
                  <th scope="colgroup" colSpan={columns}>
                    {part} {plural(stateCount, "state")}, one to a row
                  </th>
                )}
              </tr>
            </thead>
            <tbody>
              {shown.map(({ columns: cells, most }) => (
                <tr>
                  <td>≤ {most}</td>
                  {cells.map((names) => (
                    <td>{names.map(thread)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </section>
      )}
    </Some>
  );
}

/** In a worker of its own, since those of the page may have been stopped. */
async function save(name: string, type: string, assertion?: number) {
  const { source, options } = workspace.value;
  const engine = new Engine();
  try {
    await engine.call("analyse", source, options);
    download(`${fileStem()}${name}`, await engine.call("evidence", assertion), type);
  } catch (error) {
    notifyFailure("The file could not be made", error);
  } finally {
    engine.end();
  }
}

/** What the reasons of a proof on spotlight nets speak of, and how such a proof works. */
export function NetProofs({ nets, position }: { nets: NetProof[]; position: number }) {
  return (
    <>
      {nets.map((net, rank) => (
        <>
          {net.states.length > 0 ? <States of={net} /> : <Legend places={net.places} />}
          <Fold name={`net ${position} ${rank}`} title="How this proves it">
            <p class="hint">
              <Prose>{net.text}</Prose>
            </p>
          </Fold>
        </>
      ))}
      <p class="remedy">
        <Action class="link" run={() => save(".pnml", "application/xml", position)}>
          Save the net (PNML)
        </Action>
        <Action class="link" run={() => save(".certificate.json", "application/json")}>
          Save the certificate
        </Action>
      </p>
    </>
  );
}
