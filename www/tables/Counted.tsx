import type { Row } from "pitally";
import { pointsByLabel } from "../state/analysis.ts";
import { replicated } from "../state/replications.ts";
import { Term } from "../widgets/Term.tsx";
import { counted } from "../wording.ts";

/** What a counter counts, in the model's words. */
export function Counted({ of }: { of: Row }) {
  const text = counted(of, pointsByLabel.value);
  if (of.kind === "born") return <Term of="born">{text}</Term>;
  const copied = of.kind !== "threads" && replicated.value.get(of.points[0] ?? "");
  if (!copied) return <code>{text}</code>;
  return (
    <>
      a copy of <code>{copied}…</code> starts
    </>
  );
}
