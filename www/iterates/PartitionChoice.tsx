import { offered, report } from "../state/analysis.ts";
import { setOptions, workspace } from "../state/workspace.ts";
import { Choice } from "../widgets/Choice.tsx";

const PARTITIONS = {
  pi: ["auto", "channel", "instance", "holder", "nothing"],
  ambients: ["auto", "parent", "ambient", "nothing"],
  dpi: ["auto", "place", "channel and place", "channel", "instance", "holder", "nothing"],
  bioambients: [
    "auto",
    "parent",
    "ambient",
    "channel and ambient",
    "channel",
    "instance",
    "holder",
    "nothing",
  ],
};

export function PartitionChoice() {
  const chosen = workspace.value.options.partition ?? "";
  const used = report.value?.partition;
  const names = [...PARTITIONS[report.value?.calculus ?? "pi"], ...(chosen ? [chosen] : [])];
  // Where the choice is left to the model or to `auto`, the entry says what came of it.
  const text = (name: string) =>
    name === chosen && used && ["", "auto"].includes(name)
      ? `${used} (${offered.value === null ? name || "default" : "kept"})`
      : name || "default";
  return (
    <Choice
      label="Partition"
      choices={Object.fromEntries(["", ...names].map((name) => [name, text(name)]))}
      value={chosen}
      choose={(partition) => setOptions({ partition: partition || undefined })}
    />
  );
}
