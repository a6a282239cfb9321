import type { Tighter as Bound } from "pitally";
import { showPartition } from "../iterates/showPartition.ts";
import { setView, showPane } from "../state/view.ts";
import { Action } from "../widgets/Action.tsx";

function showProof(assertion: number) {
  setView({ why: assertion });
  showPane("verdicts");
  requestAnimationFrame(() =>
    document.querySelectorAll(".assertion")[assertion]?.scrollIntoView({ block: "nearest" }),
  );
}

/** Says that a row's bound is not the best that is known, and leads to the better one. */
export function Tighter({ of: { high, assertion, partition } }: { of: Bound }) {
  return (
    <span class="hint tighter">
      In fact at most {high}:{" "}
      {partition !== null && (
        <Action class="link" run={() => showPartition(partition)}>
          see the tables by {partition}
        </Action>
      )}
      {assertion !== null && (
        <Action class="link" run={() => showProof(assertion)}>
          see the proof
        </Action>
      )}
    </span>
  );
}
