import { report, stale, unfinished } from "../state/analysis.ts";
import { Icon } from "../widgets/Icon.tsx";

/** The worst of the verdicts, which is worth knowing while their pane is out of sight. */
export function WorstVerdict() {
  const worst = (["violated", "unknown", "proved"] as const).find((name) =>
    report.value?.assertions.some(({ verdict }) => verdict === name),
  );
  if (!worst) return null;
  const doubted =
    worst === "proved" && report.value?.assertions.some(({ caveats }) => caveats.length > 0);
  const checking = worst === "unknown" && unfinished.value;
  const label = stale.value
    ? "out of date"
    : checking
      ? "being checked"
      : doubted
        ? "proved, but with a caveat"
        : worst;
  return (
    <span
      class={`badge worst ${stale.value || checking ? "old" : doubted ? "unknown" : worst}`}
      role="img"
      aria-label={label}
      title={label}
    >
      <Icon name={worst} />
    </span>
  );
}
