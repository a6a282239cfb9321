// Before 0.3, a model with no assertion showed the first partition that `auto` tries. The iterate,
// classes and steps in a link of that time are those of that partition.

import { batch, computed, effect, untracked } from "@preact/signals";
import { openedSource } from "./address.ts";
import { ask, report, stale } from "./analysis.ts";
import { setView, view } from "./view.ts";
import { setOptions, workspace } from "./workspace.ts";

async function keepTables() {
  const { source, options } = workspace.peek();
  const shown = report.peek();
  const isChosen = source === openedSource() && (options.partition ?? "auto") === "auto";
  const partition = isChosen ? await ask("firstPartition", source, options) : null;
  if (partition === undefined || workspace.peek().source !== source) return;
  batch(() => {
    setView({ fullestTables: true });
    if (partition === null || partition === shown?.partition) return;
    // Naming a partition would turn them off, for the assertions that are added later.
    setOptions({ partition, extraMethods: options.extraMethods ?? true });
  });
}

export function followEarlierLinks(): void {
  const due = computed(
    () => !view.value.fullestTables && !stale.value && report.value?.assertions.length === 0,
  );
  effect(() => {
    if (due.value) untracked(keepTables);
  });
}
