const PATHS = {
  back: "M10.5 3.5 5.5 8l5 4.5",
  play: "M5 3v10l8-5z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  next: "M5.5 3.5l5 4.5-5 4.5",
  close: "M4 4l8 8M12 4l-8 8",
  violated: "M4 4l8 8M12 4l-8 8",
  proved: "M3 8.5l3.5 3.5L13 4.5",
  unknown: "M5.5 5.5a2.5 2.5 0 1 1 3.8 2.2Q8 8.5 8 10M8 13v.1",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  up: "M3.5 10.5 8 5.5l4.5 5",
  down: "M3.5 5.5 8 10.5l4.5-5",
  widening: "M1.5 4h8l-4 8.5zM12 5.5 14.5 8 12 10.5",
};

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
