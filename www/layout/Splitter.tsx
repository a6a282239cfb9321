import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { readStored, store } from "../state/storage.ts";

const KEY_STEP = 24;
const SMALLEST = { vertical: 250, horizontal: 60 };

type Props = {
  label: string;
  /** The style variable that it sets: the pane's size, as a percentage of the whole. */
  variable: string;
  /** Whether that pane stands before it or after it. */
  side: "before" | "after";
  orientation: "vertical" | "horizontal";
  /** Whether the panes on one side of it are folded, which leaves it a mere gap. */
  idle: boolean;
};

/** The gap between two panes. It is dragged or moved by the arrow keys, and Enter puts it back. */
export function Splitter({ label, variable, side, orientation, idle }: Props) {
  const bar = useRef<HTMLHRElement>(null);
  const [share, setShare] = useState(() => {
    const stored = readStored(`size.${variable}`);
    return typeof stored === "number" && stored > 0 && stored < 100 ? stored : null;
  });
  const [measured, setMeasured] = useState(50);
  const vertical = orientation === "vertical";
  const extent = (element?: Element | null) =>
    element?.getBoundingClientRect()[vertical ? "width" : "height"] ?? 0;
  const neighbours = () => {
    const [before, after] = [bar.current?.previousElementSibling, bar.current?.nextElementSibling];
    const [own, next] = side === "before" ? [before, after] : [after, before];
    const other = next?.matches(".folded") ? next.parentElement?.lastElementChild : next;
    const whole = [...(bar.current?.parentElement?.children ?? [])].reduce(
      (sum, part) => sum + extent(part),
      0,
    );
    return { own: extent(own), other: extent(other), whole };
  };
  useLayoutEffect(() => {
    bar.current?.parentElement?.style.setProperty(`--${variable}`, share ? `${share}%` : null);
  }, [share]);
  useEffect(() => {
    const { own, whole } = neighbours();
    setMeasured(Math.round((100 * own) / whole) || 50);
  }, [share]);
  const keep = (latest: number | null) => {
    setShare(latest);
    store(`size.${variable}`, latest);
  };
  const moveBy = (pixels: number) => {
    const { own, other, whole } = neighbours();
    const wanted = own + (side === "before" ? pixels : -pixels);
    const least = SMALLEST[orientation];
    keep((100 * Math.max(least, Math.min(wanted, own + other - least))) / whole);
  };
  const drag = (event: PointerEvent) => {
    if (!bar.current?.hasPointerCapture(event.pointerId)) return;
    const { x, y, width, height } = bar.current.getBoundingClientRect();
    moveBy(vertical ? event.clientX - x - width / 2 : event.clientY - y - height / 2);
  };
  const press = (event: KeyboardEvent) => {
    const arrows = vertical ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"];
    if (event.key === "Enter") keep(null);
    else if (arrows.includes(event.key)) moveBy(event.key === arrows[0] ? -KEY_STEP : KEY_STEP);
    else return;
    event.preventDefault();
  };
  return (
    <hr
      ref={bar}
      class={`splitter ${orientation}${idle ? " idle" : ""}`}
      tabIndex={0}
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={measured}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={drag}
      onDblClick={() => keep(null)}
      onKeyDown={press}
    />
  );
}
