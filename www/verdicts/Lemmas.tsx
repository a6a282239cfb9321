import type { Reason } from "pitally";
import { pointsAt } from "../state/view.ts";
import { Prose } from "../widgets/Prose.tsx";
import { Evidence } from "./Evidence.tsx";

/** A proof that threads are never stuck: a sentence for each kind of thread. */
export function Lemmas({ reasons }: { reasons: Reason[] }) {
  return (
    <>
      <ul class="reasons">
        {reasons.map(({ constraint: { text, sentence, points } }) => (
          <li {...pointsAt(points)}>
            {points.length === 0 && <span class="aside">{text}: </span>}
            <Prose>{sentence}</Prose>
          </li>
        ))}
      </ul>
      <Evidence />
    </>
  );
}
