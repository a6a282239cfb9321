import { batch, signal } from "@preact/signals";
import type { Link, Options } from "pitally";
import { setView } from "./view.ts";

/** Everything that a link or a draft holds, but for the view. */
export type Workspace = {
  source: string;
  options: Options;
  /** `null` is the last iterate, however many there are. */
  iterate: number | null;
  trace: string[];
  title: string;
  note: string;
  /** The stops of the tour that is being followed, if any. */
  tour: Link[];
};

/** The options of a model that is begun here. Its notation decides if it is open, until the user does. */
export const NEW_OPTIONS: Options = { open: "auto", fullestTables: true };

function withoutAbsent<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value != null)) as Fields;
}

export function fromLink(link: Link): Workspace {
  return {
    // The editor has one kind of line end, and spans must count the same text.
    source: link.source.replace(/\r\n?/g, "\n"),
    options: withoutAbsent(link.options ?? {}),
    iterate: link.iterate ?? null,
    trace: link.trace ?? [],
    title: link.title ?? "",
    note: link.note ?? "",
    tour: link.tour ?? [],
  };
}

export function toLink({ iterate, title, note, tour, ...rest }: Workspace, view: string): Link {
  return withoutAbsent({
    ...rest,
    iterate: iterate ?? undefined,
    title: title || undefined,
    note: note || undefined,
    view: view || undefined,
    tour: tour.length > 0 ? tour : undefined,
  });
}

export const workspace = signal(fromLink({ source: "" }));

/** A new object each time that the whole workspace is replaced: by a link, or by a pasted text. */
export const opening = signal({ pasted: false });

export function update(change: Partial<Workspace>): void {
  workspace.value = { ...workspace.peek(), ...change };
}

/** Sets options. `undefined` puts one back to its default. */
export function setOptions(change: Options): void {
  batch(() => {
    update({ options: withoutAbsent({ ...workspace.peek().options, ...change }) });
    setView({ partition: null });
  });
}
