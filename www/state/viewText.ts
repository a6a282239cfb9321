// A view as the `view` field of a link: a query string of what differs from the initial view.
// Links are kept for years, so a key never changes its meaning, and one that is not known is skipped.

import { INITIAL_VIEW, ITERATE_TABS, PANES, RUN_TABS, type View } from "./view.ts";

type Codec<Value> = {
  write(value: Value): string[];
  /** Given at least one text. `undefined` refuses them. */
  read(texts: string[]): Value | undefined;
};

const one = <Value>(read: (text: string) => Value | undefined): Codec<Value> => ({
  write: (value) => [String(value)],
  read: ([text = ""]) => read(text),
});

const text = one<string | null>((text) => text);
const flag = one((text) => text === "true");
const count = one((text) => (/^\d{1,10}$/.test(text) ? Number(text) >>> 0 : undefined));
const among = <Name>(names: readonly Name[]) => one((text) => names.find((name) => name === text));

/** Each name follows a `1` if it is open, and a `0` if it is closed. */
const switches: Codec<ReadonlyMap<string, boolean>> = {
  write: (map) => [...map].map(([name, open]) => `${Number(open)}${name}`),
  read: (texts) => new Map(texts.map((text) => [text.slice(1), text.startsWith("1")])),
};

const CODECS: { [Key in keyof View]: Codec<View[Key]> } = {
  iterateTab: among(ITERATE_TABS),
  configurationTab: among(RUN_TABS),
  settings: flag,
  partition: text,
  tables: switches,
  folds: switches,
  concreteClass: text,
  plot: {
    write: (plot) => (plot ? [plot.className, plot.counter] : []),
    read: ([className, counter]) => (className && counter ? { className, counter } : undefined),
  },
  widened: text,
  step: text,
  why: count,
  panes: {
    write: (panes) => [panes.join(" ")],
    read([text = ""]) {
      const names = [...new Set(text.split(" "))];
      const known = names.flatMap((name) => PANES.find((pane) => pane === name) ?? []);
      return known.length > 0 ? known : undefined;
    },
  },
  projector: flag,
  seed: count,
  lesson: text,
  stop: count,
  focus: among(PANES),
  spot: text,
  scrolled: { write: (spots) => [...spots], read: (spots) => spots.slice(0, PANES.length) },
};

const KEYS = Object.keys(CODECS) as (keyof View)[];

export function writeView(view: Partial<View>): string {
  const pairs = <Key extends keyof View>(key: Key) => {
    const value: View[Key] | undefined = view[key];
    if (value === undefined || value === INITIAL_VIEW[key]) return [];
    return CODECS[key].write(value).map((text) => [key, text]);
  };
  return new URLSearchParams(KEYS.flatMap(pairs)).toString();
}

export function readView(written = ""): View {
  const query = new URLSearchParams(written);
  // Earlier links name the one pane that was shown.
  const maximised = query.get("maximised");
  if (maximised) query.set("panes", maximised);
  const read = (key: keyof View) =>
    (query.has(key) ? CODECS[key].read(query.getAll(key)) : undefined) ?? INITIAL_VIEW[key];
  return Object.fromEntries(KEYS.map((key) => [key, read(key)])) as View;
}
