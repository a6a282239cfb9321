import type { Link } from "pitally";
import { useState } from "preact/hooks";
import { saveTour } from "../files/saving.ts";
import { currentLink, openUndoably } from "../state/address.ts";
import { PANES } from "../state/view.ts";
import { readView } from "../state/viewText.ts";
import { workspace } from "../state/workspace.ts";
import { Links } from "../toolbar/Links.tsx";
import { Choice } from "../widgets/Choice.tsx";
import type { Closable } from "../widgets/Dialog.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { capitalised, firstWords, plural } from "../wording.ts";
import { lineSpot, scrolledSpots, spotsOnScreen } from "./spots.ts";
import { keepStops, linkToStop, readStops, withView } from "./tour.ts";
import "./guide.css";

const MOST_LINES = 300;

function onScreen(): Link {
  const { tour, ...link } = currentLink.peek();
  return withView(link, { lesson: null, stop: 0, scrolled: scrolledSpots() });
}

/** What a stop can point at: a pane, a line, or a row if its model is the one on screen. */
function targetsOf({ source, view }: Link): Record<string, string> {
  const { spot } = readView(view);
  const rows = source === workspace.value.source ? spotsOnScreen() : [];
  const lines = source.split("\n", MOST_LINES).flatMap((text, index) => {
    const name = lineSpot(index + 1);
    return text.trim() ? [[name, `${name}: ${text.trim().slice(0, 30)}`]] : [];
  });
  return Object.fromEntries([
    ["", "nothing"],
    ...PANES.map((pane) => [pane, capitalised(pane)]),
    ...[...(spot ? [spot] : []), ...rows].map((name) => [name, name]),
    ...lines,
  ]);
}

function pointingAt(stop: Link, target: string): Link {
  const focus = PANES.find((pane) => pane === target) ?? null;
  return withView(stop, { focus, spot: focus ? null : target || null });
}

function summaryOf({ source, iterate, trace = [] }: Link): string {
  const place = iterate === undefined ? "last iterate" : `iterate ${iterate}`;
  return `${firstWords(source)} · ${place} · ${plural(trace.length, "step")}`;
}

export function TourEditor({ close }: Closable) {
  const [stops, setStops] = useState(readStops);
  const [kept, setKept] = useState(true);
  const [removed, setRemoved] = useState<Link[] | null>(null);
  const change = (latest: Link[]) => {
    setRemoved(latest.length < stops.length ? stops : null);
    setStops(latest);
    setKept(keepStops(latest));
  };
  const start = (position: number) => {
    close();
    openUndoably(linkToStop(stops, position), "Started the tour.");
  };
  const entry = (stop: Link, position: number) => {
    const number = position + 1;
    const set = (latest: Link) => change(stops.with(position, latest));
    const mover = (name: "up" | "down", to: number) => (
      <button
        type="button"
        aria-label={`Move stop ${number} ${name}`}
        aria-disabled={!stops[to]}
        onClick={() => stops[to] && change(stops.with(position, stops[to]).with(to, stop))}
      >
        <Icon name={name} />
      </button>
    );
    const { focus, spot } = readView(stop.view);
    const replaced = () =>
      withView({ ...onScreen(), title: stop.title, note: stop.note }, { focus, spot });
    return (
      <li>
        <div class="stop">
          <p class="aside">{summaryOf(stop)}</p>
          <input
            type="text"
            aria-label={`Title of stop ${number}`}
            placeholder="Title"
            value={stop.title ?? ""}
            onInput={({ currentTarget }) =>
              set({ ...stop, title: currentTarget.value || undefined })
            }
          />
          <textarea
            rows={2}
            aria-label={`Note of stop ${number}`}
            placeholder="What the reader should see here"
            value={stop.note ?? ""}
            onInput={({ currentTarget }) =>
              set({ ...stop, note: currentTarget.value || undefined })
            }
          />
          <div class="row">
            <Choice
              label="Highlight"
              choices={targetsOf(stop)}
              value={spot ?? focus ?? ""}
              choose={(target) => set(pointingAt(stop, target))}
            />
            <button
              type="button"
              aria-label={`Show stop ${number}`}
              onClick={() => start(position)}
            >
              Show
            </button>
            <button type="button" onClick={() => set(replaced())}>
              Use the current view
            </button>
            {mover("up", position - 1)}
            {mover("down", position + 1)}
            <button
              type="button"
              aria-label={`Remove stop ${number}`}
              onClick={() => change(stops.toSpliced(position, 1))}
            >
              <Icon name="close" />
            </button>
          </div>
        </div>
      </li>
    );
  };
  const followed = workspace.value.tour;
  const foreign =
    followed.length > 0 &&
    !followed.every((stop) =>
      stops.some(({ source, note }) => source === stop.source && note === stop.note),
    );
  return (
    <div class="share">
      <p class="hint">
        A tour is a string of views, each with its own model and note. Set the page up, add it here,
        and come back for the next. This browser keeps the tour while you make it.
      </p>
      {!kept && (
        <p class="callout" role="alert">
          This browser's storage is full or blocked. Save the tour before you close the tab.
        </p>
      )}
      {stops.length > 0 && <ol class="stops">{stops.map(entry)}</ol>}
      <div class="row">
        <button type="button" class="primary" onClick={() => change([...stops, onScreen()])}>
          Add the current view
        </button>
        {foreign && (
          <button type="button" onClick={() => change([...stops, ...followed])}>
            Add the tour on screen
          </button>
        )}
        {stops.length > 0 && (
          <>
            <button type="button" onClick={() => saveTour(linkToStop(stops, 0))}>
              Save as a file
            </button>
            <button type="button" onClick={() => change([])}>
              Remove all
            </button>
          </>
        )}
        {removed && (
          <button type="button" class="link" onClick={() => change(removed)}>
            Undo the removal
          </button>
        )}
      </div>
      {stops.length > 0 && <Links to={linkToStop(stops, 0)} />}
    </div>
  );
}
