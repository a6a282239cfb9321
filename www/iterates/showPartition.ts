import { report } from "../state/analysis.ts";
import { showPane } from "../state/view.ts";
import { setOptions } from "../state/workspace.ts";

/** Turns to the tables of another partition. */
export function showPartition(partition: string): void {
  // Naming a partition turns the extra methods off, which would lose the proofs that they made.
  const needed = report
    .peek()
    ?.assertions.some(({ verdict, method }) => verdict === "proved" && method !== "analysis");
  setOptions(needed ? { partition, extraMethods: true } : { partition });
  showPane("analysis");
}
