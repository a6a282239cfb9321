// What the context knows in the run, and playing it by hand: a message is chosen name by name.

import type { Configuration, Offer } from "pitally";
import { useRef, useState } from "preact/hooks";
import { ask } from "../state/analysis.ts";
import { update } from "../state/workspace.ts";
import { Action } from "../widgets/Action.tsx";
import { Some } from "../widgets/Some.tsx";
import { Term } from "../widgets/Term.tsx";
import { useAnswer } from "../widgets/useAnswer.ts";
import "./context.css";

function Names({ of, none }: { of: string[]; none: string }) {
  if (of.length === 0) return <p class="hint">{none}</p>;
  return (
    <Some of={of} first={40}>
      {(some) => (
        <ul class="facts names">
          {some.map((name) => (
            <li>{name}</li>
          ))}
        </ul>
      )}
    </Some>
  );
}

function Composer({ trace }: { trace: string[] }) {
  const [chosen, setChosen] = useState<Offer[]>([]);
  const heading = useRef<HTMLHeadingElement>(null);
  const partial = chosen.at(-1)?.id;
  const answer = useAnswer(
    async () => ({ partial, offers: await ask("offers", trace, partial) }),
    [partial],
  );
  const offers = answer?.partial === partial ? answer?.offers : undefined;
  const choose = (next: Offer[]) => {
    heading.current?.focus({ preventScroll: true });
    const last = next.at(-1);
    if (!last?.complete) return setChosen(next);
    // This form is about to be made anew.
    document.querySelector<HTMLElement>(".enabled h3 button")?.focus({ preventScroll: true });
    update({ trace: [...trace, last.id] });
  };
  return (
    <div class="composer">
      <h3 class="section" ref={heading} tabIndex={-1}>
        {partial ? "Choose its next part" : "Send a message to an input"}
      </h3>
      {partial && (
        <p>
          <code>{chosen.map(({ text }) => text).join(", ")}</code>{" "}
          <Action class="link" run={() => choose(chosen.slice(0, -1))}>
            Back
          </Action>
        </p>
      )}
      {offers?.length === 0 && <p class="hint">No input waits for anything that it can send.</p>}
      <Some of={offers ?? []} first={20}>
        {(some) => (
          <ul>
            {some.map((offer) => (
              <li key={offer.id}>
                <Action run={() => choose([...chosen, offer])}>
                  <code>{offer.text}</code>
                </Action>
              </li>
            ))}
          </ul>
        )}
      </Some>
    </div>
  );
}

export function Context({ of: { known, facts, trace } }: { of: Configuration }) {
  const ids = trace.map(({ id }) => id);
  return (
    <>
      {known && (
        <>
          <p class="hint">
            The <Term of="context" /> knows
          </p>
          <Names of={known} none="Nothing yet." />
        </>
      )}
      {(facts.length > 0 || !known) && (
        <>
          <p class="hint">The facts so far</p>
          <Names of={facts} none="None yet." />
        </>
      )}
      {known && <Composer key={ids.join()} trace={ids} />}
    </>
  );
}
