// The strip that leads through a lesson or a tour, and the highlight on what it speaks of.

import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { PANES, showPane, view } from "../state/view.ts";
import { Icon } from "../widgets/Icon.tsx";
import { lineOf, scrollsKeeping, scrollToSpot, selectorOf } from "./spots.ts";
import "./guide.css";

const SPOTLIGHT =
  "outline: 2px solid var(--spot); outline-offset: var(--spot-offset, 2px); border-radius: .4rem; scroll-margin: 2rem 0 .5rem";

/** What a stop speaks of may need the engine's answer, and then a part of the page still to fetch. */
const PATIENCE_MS = 5000;

/** The pane of the first comes last, so that it is the one that a phone shows. */
function unfoldPanesOf(elements: (Element | null)[]) {
  for (const element of elements.toReversed()) {
    const pane = PANES.find((name) => element?.closest(`.pane.${name}`));
    if (pane) showPane(pane);
  }
}

/**
 * Scrolls the panes to these spots, and then brings the first of the selectors into sight, and the
 * others if there is room. It waits for them to be there.
 */
function reveal(selectors: string[], scrolled: readonly string[]): () => void {
  for (const body of document.querySelectorAll(".pane > .body")) body.scrollTop = 0;
  const began = performance.now();
  const awaited = [...selectors, ...scrolled.filter((spot) => !lineOf(spot)).map(selectorOf)];
  const find = (selector: string) => document.querySelector(selector);
  let unfolded = false;
  const look = () => {
    const found = selectors.map(find);
    const late = performance.now() - began > PATIENCE_MS;
    if (!late && (find(".stale, .plain-text") || (selectors.length > 0 && !found.some(Boolean))))
      return;
    // A picture is drawn only once its pane has a width, so that is unfolded first.
    if (!unfolded) {
      unfoldPanesOf(found);
      unfolded = late || found[0] !== null;
      return;
    }
    if (!late && !awaited.every(find)) return;
    clearInterval(timer);
    unfoldPanesOf(found);
    scrolled.forEach(scrollToSpot);
    for (const element of found.toReversed()) element?.scrollIntoView({ block: "nearest" });
    if (document.documentElement.scrollHeight > innerHeight + 1) found[0]?.scrollIntoView();
  };
  const timer = setInterval(look, 60);
  return () => clearInterval(timer);
}

type Props = {
  label: "Lesson" | "Tour";
  heading: string;
  position: number;
  count: number;
  /** Selectors of the page's own making, with a link's text only if it is escaped. */
  focus: string[];
  goTo(position: number): void;
  /** What follows the last stop, if not leaving. */
  after?: { label: string; run(): void };
  leave(): void;
  children: ComponentChildren;
};

export function Guide(props: Props) {
  const { label, heading, position, count, focus, goTo, after, leave, children } = props;
  const strip = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const { style } = document.documentElement;
    const observer = new ResizeObserver(() =>
      style.setProperty("--covered", `${(strip.current?.offsetHeight ?? 0) + 12}px`),
    );
    if (strip.current) observer.observe(strip.current);
    return () => {
      observer.disconnect();
      style.removeProperty("--covered");
    };
  }, []);
  useEffect(
    () => reveal(focus, scrollsKeeping(view.peek().spot, view.peek().scrolled)),
    [heading, position],
  );
  const onward =
    position < count - 1
      ? { label: "Next", run: () => goTo(position + 1) }
      : (after ?? { label: "Finish", run: leave });
  return (
    <section ref={strip} class="strip lesson" aria-label={label}>
      {focus.length > 0 && <style>{`${focus.join(",")}{${SPOTLIGHT}}`}</style>}
      <h2>
        {heading}{" "}
        <span class="aside">
          {position + 1} of {count}
        </span>
      </h2>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: on a small screen it scrolls */}
      <div class="words" aria-live="polite" tabIndex={0}>
        {children}
      </div>
      <div class="tools">
        <button
          type="button"
          aria-disabled={position === 0}
          onClick={() => position > 0 && goTo(position - 1)}
        >
          Back
        </button>
        <button type="button" class="primary" onClick={onward.run}>
          {onward.label}
        </button>
        <button
          type="button"
          class="quiet"
          aria-label={`Leave the ${label.toLowerCase()}`}
          onClick={leave}
        >
          <Icon name="close" />
        </button>
      </div>
    </section>
  );
}
