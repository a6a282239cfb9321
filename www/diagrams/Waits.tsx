// The threads of a deadlock, with an arrow from each to the one that it waits for.

import type { Deadlock, StuckThread } from "pitally";
import { pointsAt } from "../state/view.ts";
import { Prose } from "../widgets/Prose.tsx";
import { Term } from "../widgets/Term.tsx";
import { useWidth } from "../widgets/useWidth.ts";
import { plural } from "../wording.ts";
import { arrowhead, border } from "./arrows.ts";
import { at, clipped, Figure, scaleFor } from "./Figure.tsx";

const BOX = { width: 132, height: 62 };
const ROW = 106;
const WIDEST = 420;
const MOST_LETTERS = 21;
/** Without a cycle, so many threads are drawn. */
const MOST_DRAWN = 6;

/** A ring, clockwise: down a right column and up a left one, with the odd one out on top. */
function ring(count: number, width: number) {
  const [odd, rows] = [count % 2, Math.floor(count / 2)];
  const [left, right] = [BOX.width / 2 + 2, width - BOX.width / 2 - 2];
  const y = (row: number) => BOX.height / 2 + 4 + row * ROW;
  const down = Array.from({ length: rows }, (_, row) => y(row + odd));
  const sides = [
    ...down.map((y) => ({ x: right, y })),
    ...down.toReversed().map((y) => ({ x: left, y })),
  ];
  const places = odd ? [{ x: width / 2, y: y(0) }, ...sides] : [...sides.slice(-1), ...sides];
  return { places: places.slice(0, count), height: y(rows + odd - 1) + BOX.height / 2 + 4 };
}

function Box({ of: { id, definition, waits, holds } }: { of: StuckThread }) {
  const lines = [
    ...(holds.length > 0 ? [`holds ${holds.join(", ")}`] : []),
    waits.length > 1
      ? `wants ${waits.map(({ name, point }) => name ?? point).join(" or ")}`
      : `wants ${waits[0]?.name ?? waits[0]?.action.replace(/^do |`/g, "")}`,
  ];
  return (
    <>
      <rect x={-BOX.width / 2} y={-BOX.height / 2} {...BOX} rx={8} />
      <text class="who" y={4 - 8.5 * lines.length}>
        {clipped(definition ?? "Thread", MOST_LETTERS - 7)} t{id}
      </text>
      {lines.map((line, position) => (
        <text y={21 - 8.5 * lines.length + 17 * position}>{clipped(line, MOST_LETTERS)}</text>
      ))}
    </>
  );
}

function Drawing({ of: { threads, cycle }, room }: { of: Deadlock; room: number }) {
  const scale = scaleFor(room);
  const width = Math.max(2 * BOX.width + 40, Math.min(room / scale, WIDEST));
  const drawn = threads.slice(0, cycle || MOST_DRAWN);
  const { places, height } = ring(drawn.length, width);
  const arrows = drawn.flatMap(({ id, waits }, position) =>
    [...Map.groupBy(waits, ({ holder }) => holder)].map(([holder, wishes]) => {
      const [from, to] = [places[position], places[drawn.findIndex(({ id }) => id === holder)]];
      if (!from || !to || from === to) return null;
      // Two threads that wait for each other get an arrow each, side by side.
      const length = Math.hypot(to.x - from.x, to.y - from.y);
      const [dx, dy] = [(to.y - from.y) / length, (from.x - to.x) / length];
      const aside = ({ x, y }: typeof from) => ({ x: x + 9 * dx, y: y + 9 * dy });
      const tail = border({ ...from, ...BOX }, to);
      const tip = border({ ...to, ...BOX }, from);
      const isStraight = dx === 0 || dy === 0;
      const [start, end] = isStraight ? [aside(tail), aside(tip)] : [tail, tip];
      return (
        <g key={`${id} ${holder}`} class="wire violating">
          <path d={`M${start.x} ${start.y}L${end.x} ${end.y}`} />
          <path class="head" d={arrowhead(start, end)} />
          <text
            x={(start.x + end.x) / 2 + 7 * dx}
            y={(start.y + end.y) / 2 + 11 * dy + 4}
            text-anchor={Math.abs(dx) < 0.3 ? "middle" : dx > 0 ? "start" : "end"}
          >
            {clipped(wishes.flatMap(({ name }) => name ?? []).join(", "), 10)}
          </text>
        </g>
      );
    }),
  );
  return (
    <Figure
      name="waits"
      width={width}
      height={height}
      scale={scale}
      description="Who waits for whom. The list below says the same."
      caption={arrows.some(Boolean) && "An arrow leads to the thread that holds what is wanted."}
    >
      {arrows}
      {drawn.map((thread, position) => (
        <g
          key={thread.id}
          class="waiting"
          style={at(places[position]?.x ?? 0, places[position]?.y ?? 0)}
          {...pointsAt(thread.waits.map(({ point }) => point))}
        >
          <Box of={thread} />
        </g>
      ))}
    </Figure>
  );
}

export function Waits({ of }: { of: Deadlock }) {
  const [box, room] = useWidth();
  return (
    <div ref={box} class="deadlock">
      {room > 0 && <Drawing of={of} room={room} />}
      <p>
        These threads are <Term of="stuck" />:
      </p>
      <ul class="findings">
        {of.threads.map(({ id, text, waits }) => (
          <li key={id} {...pointsAt(waits.map(({ point }) => point))}>
            <Prose>{text}</Prose>
          </li>
        ))}
        {of.omitted > 0 && <li>And {plural(of.omitted, "more thread")}.</li>}
      </ul>
    </div>
  );
}
