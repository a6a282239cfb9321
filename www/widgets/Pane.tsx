import type { ComponentChildren } from "preact";
import { shownPanes } from "../layout/shape.ts";
import { outdated, report, stale } from "../state/analysis.ts";
import { type PaneName, setView, showPane } from "../state/view.ts";
import { Icon } from "./Icon.tsx";

type Props = {
  name: Capitalize<PaneName>;
  /** Whether the pane shows results, which can go stale. */
  results?: boolean;
  tools?: ComponentChildren;
  /** What stays in sight when it is folded. */
  gist?: ComponentChildren;
  children: ComponentChildren;
};

/** Folded, a pane is only its heading, all of which is the button that unfolds it. */
export function Pane({ name, results = false, tools, gist, children }: Props) {
  const id = name.toLowerCase() as PaneName;
  const isStale = results && stale.value && report.value !== null;
  const isMarked = isStale && outdated.value;
  const others = shownPanes.value.filter((pane) => pane !== id);
  const folded = others.length === shownPanes.value.length;
  const label = `${folded ? "Unfold" : "Fold"} ${name}`;
  return (
    <section
      class={`pane ${id}${isStale ? " stale" : ""}${isMarked ? " outdated" : ""}${folded ? " folded" : ""}`}
      aria-labelledby={`${id}-heading`}
      tabIndex={-1}
    >
      <header>
        <h2 id={`${id}-heading`}>{name}</h2>
        {isMarked && <span class="badge unknown stale-mark">Out of date</span>}
        {folded && gist}
        <div class="tools">{tools}</div>
        {others.length > 0 && (
          <button
            type="button"
            class="quiet folds"
            aria-label={label}
            title={label}
            onClick={() => (folded ? showPane(id) : setView({ panes: others }))}
          >
            <Icon name={folded ? "plus" : "minus"} />
          </button>
        )}
      </header>
      {children}
    </section>
  );
}
