// The questions that can be asked of what was picked in the text. Each writes an assertion.

import { useEffect, useState } from "preact/hooks";
import { ask, report } from "../state/analysis.ts";
import { workspace } from "../state/workspace.ts";
import { Action } from "../widgets/Action.tsx";
import { askAndShow } from "../widgets/Assert.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { dropPicks, type Pick, pairing, picked } from "./picks.ts";

/**
 * How an assertion names a pick. A point with no label of its own goes by its action if that covers
 * it and no other, and else by its number, which the editor keeps on it.
 */
async function nameOf(pick: Pick): Promise<string> {
  if (pick.kind !== "point") return pick.kind === "name" ? pick.restriction : pick.text;
  const word = /^'?([a-z]\w*)/i.exec(pick.text)?.[1];
  if (!word || pick.written) return pick.label;
  const { source, options } = workspace.peek();
  const names = [pick.label, word, `${word}!`, `${word}?`];
  const read = await ask("outline", `${source}\nassert never stuck ${names.join(", ")};`, options);
  const [own, ...others] = read?.mentions.filter(({ span }) => span.start > source.length) ?? [];
  const same = others.findIndex(({ points }) => points.join() === own?.points.join());
  return (others.length === 3 && names[same + 1]) || pick.label;
}

async function write(claim: (names: string[]) => string) {
  const picks = picked.peek();
  const names = await Promise.all(picks.map(nameOf));
  if (picks !== picked.peek()) return;
  dropPicks();
  askAndShow(`assert ${claim(names)}`);
}

const neverBoth = () => write((names) => `never ${names.join(" and ")}`);

function AtMost({ of, sum }: { of: string; sum(names: string[]): string }) {
  const [most, setMost] = useState("1");
  const isCount = /^\d{1,9}$/.test(most);
  return (
    <span class="joined">
      <Action unless={!isCount} run={() => write((names) => `${sum(names)} <= ${Number(most)}`)}>
        {of} at most
      </Action>
      <input
        type="number"
        min={0}
        aria-label="At most how many"
        value={most}
        onInput={({ currentTarget }) => setMost(currentTarget.value)}
      />
    </span>
  );
}

function Offers({ picks }: { picks: Pick[] }) {
  if (picks[0]?.kind === "name")
    return <AtMost of="Outputs" sum={([name]) => `${name}: outputs`} />;
  if (pairing.value) return <span>Now click the other one in the text.</span>;
  const threads = (
    <AtMost of="Threads" sum={(names) => names.map((it) => `x[${it}]`).join(" + ")} />
  );
  if (picks.length === 2) {
    return (
      <>
        <Action run={neverBoth}>Never both at once</Action>
        {threads}
      </>
    );
  }
  const pair = () => {
    pairing.value = true;
  };
  return (
    <>
      <Action run={() => write(([name]) => `reachable ${name}`)}>Can it be reached?</Action>
      <Action run={() => write(([name]) => `never stuck ${name}`)}>Can it get stuck?</Action>
      <Action run={pair}>Never at once with…</Action>
      {threads}
    </>
  );
}

export function Questions() {
  const picks = picked.value;
  const isPaired = pairing.value && picks.length === 2;
  useEffect(() => {
    if (isPaired) neverBoth();
  }, [isPaired]);
  // Among ambients a name is no channel.
  if (!picks[0] || (picks[0].kind === "name" && report.value?.calculus === "ambients")) return null;
  return (
    <fieldset class="questions" aria-labelledby="questions-heading">
      <p id="questions-heading">
        Ask about {picks[0].kind === "name" && "the name "}
        {picks.map(({ text }, position) => [position > 0 && " and ", <code>{text}</code>])}
      </p>
      <button type="button" class="quiet" aria-label="Ask nothing" onClick={dropPicks}>
        <Icon name="close" />
      </button>
      <div class="offers" aria-live="polite">
        <Offers picks={picks} />
      </div>
    </fieldset>
  );
}
