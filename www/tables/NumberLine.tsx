import type { Bounds } from "pitally";
import { interval } from "../wording.ts";

export type Stage = { name: string; bounds: Bounds; tone: "plain" | "widened" | "tightened" };

/** Up to here, every whole number has a tick. Beyond it, only those that matter, evenly spaced. */
const MOST_TICKS = 8;
const MOST_THRESHOLDS = 5;
/** The part of the line, in percent, that the finite numbers take. */
const FINITE = 72;

/** The thresholds that are nearest to a bound. */
function nearest(thresholds: number[], bound: number): number[] {
  const distance = (value: number) => Math.abs(value - bound);
  return [...new Set(thresholds)]
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, MOST_THRESHOLDS);
}

/** Intervals one under the other, over the numbers from 0 to ∞. */
export function NumberLine({ stages, thresholds }: { stages: Stage[]; thresholds: number[] }) {
  const ends = stages.flatMap(({ bounds: { low, high } }) => [low, high ?? low]);
  const stops = nearest(thresholds, Math.max(...ends));
  const values = [...new Set([0, 1, ...ends, ...stops])].sort((a, b) => a - b);
  const top = values.at(-1) ?? 1;
  const ticks = top <= MOST_TICKS ? [...Array(top + 1).keys()] : values;
  const place = (value: number | null) =>
    value === null ? 100 : (FINITE * ticks.indexOf(value)) / (ticks.length - 1);
  const at = (value: number | null) => ({ left: `${place(value)}%` });
  const line = ({ name, bounds, tone }: Stage) => (
    <li key={name} class={`stage-${tone}`}>
      <span>{name} </span>
      <span class="track" aria-hidden="true">
        {stops.map((value) => (
          <i class="threshold" style={at(value)} />
        ))}
        <b
          class={bounds.high === null ? "endless" : undefined}
          style={{ ...at(bounds.low), right: `${100 - place(bounds.high)}%` }}
        />
      </span>
      <span class="bounds">{interval(bounds)}</span>
    </li>
  );
  return (
    <ul class="number-line">
      {stages.map(line)}
      <li class="axis" aria-hidden="true">
        <span />
        <span class="track">
          {[...ticks, null].map((value) => (
            <span
              class={value !== null && stops.includes(value) ? "stop" : undefined}
              style={at(value)}
            >
              {value ?? "∞"}
            </span>
          ))}
        </span>
      </li>
    </ul>
  );
}
