import { useEffect } from "preact/hooks";
import { PANES, type PaneName, showPane } from "../state/view.ts";
import { WorstVerdict } from "../verdicts/WorstVerdict.tsx";
import { capitalised } from "../wording.ts";
import { shownPanes } from "./shape.ts";

const paneElement = (pane: PaneName) => document.querySelector<HTMLElement>(`.pane.${pane}`);

/** Unfolds a pane, and gives it the focus once it is drawn. */
function goToPane(pane: PaneName): void {
  showPane(pane);
  requestAnimationFrame(() => {
    const element = paneElement(pane);
    if (!element?.contains(document.activeElement)) element?.focus();
  });
}

function goOnByKey(event: KeyboardEvent) {
  if (event.key !== "F6" || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  const now = PANES.findIndex((pane) => paneElement(pane)?.contains(document.activeElement));
  const next = event.shiftKey ? Math.max(now, 0) - 1 : (now + 1) % PANES.length;
  goToPane(PANES.at(next) ?? "source");
}

/** A phone's tabs. In a wider window they are the keyboard's first stops, and show only for it. */
export function PaneBar() {
  useEffect(() => {
    addEventListener("keydown", goOnByKey);
    return () => removeEventListener("keydown", goOnByKey);
  }, []);
  return (
    <nav class="pane-bar" aria-label="Panes">
      {PANES.map((pane) => (
        <button
          key={pane}
          type="button"
          aria-label={`Go to ${capitalised(pane)}`}
          aria-current={shownPanes.value.at(-1) === pane}
          onClick={() => goToPane(pane)}
        >
          {capitalised(pane)}
          {pane === "verdicts" && <WorstVerdict />}
        </button>
      ))}
    </nav>
  );
}
