import { batch } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { editor } from "../source/current.ts";
import { open } from "../state/address.ts";
import { setView, view } from "../state/view.ts";
import { update, workspace } from "../state/workspace.ts";
import { Prose } from "../widgets/Prose.tsx";
import { Guide } from "./Guide.tsx";
import { lineOf, selectorOf } from "./spots.ts";
import { linkToStop, withView } from "./tour.ts";

function leave() {
  batch(() => {
    update({ tour: [] });
    setView({ stop: 0, focus: null, spot: null, scrolled: [] });
  });
}

export function TourStrip() {
  const { tour, title, note } = workspace.value;
  const { stop, focus, spot } = view.value;
  const text = editor.value;
  useEffect(() => {
    const line = lineOf(spot);
    if (!spot || !line) return;
    text?.nameLine({ name: spot, line });
    text?.scrollToLine(line, "nearest");
    return () => text?.nameLine();
  }, [text, stop, spot]);
  return (
    <Guide
      label="Tour"
      heading={title || "Tour"}
      position={Math.min(stop, tour.length - 1)}
      count={tour.length}
      focus={spot ? [selectorOf(spot)] : focus ? [`.pane.${focus}`] : []}
      goTo={(position) =>
        open(withView(linkToStop(tour, position), view.peek().projector ? { projector: true } : {}))
      }
      leave={leave}
    >
      <Prose>{note}</Prose>
    </Guide>
  );
}
