import type { Bounds } from "pitally";
import { ask, frame, titleOf } from "../state/analysis.ts";
import { Fold } from "../widgets/Fold.tsx";
import { Some } from "../widgets/Some.tsx";
import { useAnswer } from "../widgets/useAnswer.ts";
import { interval } from "../wording.ts";
import { Figure } from "./Figure.tsx";

const WIDTH = 400;
const HEIGHT = 150;
const LEFT = 36;
const FLOOR = HEIGHT - 34;
const CEILING = 40;
const INFINITY = 16;
const MOST_TICKS = 12;

type History = (Bounds | null)[];

function Values({ of }: { of: History }) {
  return (
    <Some of={of} first={30}>
      {(some) => (
        <ol class="values" start={0}>
          {some.map((bounds) => (
            <li>{bounds ? interval(bounds) : "⊥"}</li>
          ))}
        </ol>
      )}
    </Some>
  );
}

/** The bounds of one counter across the iterates. */
export function Plot({ className, counter }: { className: string; counter: string }) {
  const history = useAnswer(() => ask("history", className, counter), [className, counter]);
  if (!history) return null;
  const top = history.reduce((most, bounds) => Math.max(most, bounds?.high ?? bounds?.low ?? 0), 1);
  const pitch = (WIDTH - LEFT - 8) / history.length;
  const x = (index: number) => LEFT + (index + 0.5) * pitch;
  const y = (count: number | null) =>
    count === null ? INFINITY : FLOOR - (count / top) * (FLOOR - CEILING);
  const levels = top <= 4 ? [...Array(top + 1).keys()] : [0, Math.round(top / 2), top];
  const tickEvery = Math.ceil(history.length / MOST_TICKS);
  const bar = Math.min(12, pitch * 0.6);
  return (
    <>
      <Figure
        name="plot"
        width={WIDTH}
        height={HEIGHT}
        description={`The bounds of ${counter} in class ${className}, for each iterate. The values follow.`}
      >
        <rect
          class="current"
          x={x(frame.value?.iterate.index ?? 0) - pitch / 2}
          y={4}
          width={pitch}
          height={FLOOR + 16}
          rx={4}
        />
        {[...levels, null].map((level) => (
          <>
            <path
              class={level === null ? "grid unbounded" : "grid"}
              d={`M${LEFT} ${y(level)}H${WIDTH - 8}`}
            />
            <text class="tick" x={LEFT / 2} y={y(level) + 4}>
              {level ?? "∞"}
            </text>
          </>
        ))}
        {history.map((bounds, index) => (
          <>
            {bounds && (
              <rect
                class={bounds.high === null ? "range unbounded" : "range"}
                x={x(index) - bar / 2}
                y={y(bounds.high) - 2}
                width={bar}
                height={y(bounds.low) - y(bounds.high) + 4}
                rx={2}
              />
            )}
            {index % tickEvery === 0 && (
              <text class="tick" x={x(index)} y={FLOOR + 16}>
                {index}
              </text>
            )}
          </>
        ))}
        <text class="tick" x={(WIDTH + LEFT) / 2} y={HEIGHT - 3}>
          {counter} in {titleOf(className)}, by iterate
        </text>
      </Figure>
      <Fold name="plotted values" title="The values">
        <Values of={history} />
      </Fold>
    </>
  );
}
