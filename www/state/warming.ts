// A browser compiles each function of the module when it is first called, which makes a first
// analysis many times slower than the next. So the idle worker goes through a few small models.

import { effect } from "@preact/signals";
import { Cancelled } from "../engine/client.ts";
import { offered, status, typing, workers } from "./analysis.ts";
import { NEW_OPTIONS } from "./workspace.ts";

const IDLE_MS = 300;

/** Between them they reach each calculus, the other notations, and the provers. */
const FILES = [
  "shared-memory.pi",
  "leaking-semaphore.pi",
  "taxi.amb",
  "ready-flag.pi",
  "left-handed-table.pi",
  "needham-schroeder.pi",
  "enzyme.pi",
  "site-lock.pi",
];
const TERMS = ["(νx)(x<y>.0 | !x(z).z<z>.0)", "Sys = (a.b.0 | 'b.'a.0) \\ {a, b};"];

let sources: string[] | undefined;

async function warm() {
  const { example } = await import("../gallery.ts");
  sources ??= [...TERMS, ...FILES.map((file) => example(file).source)];
  // The worker may hold tables that are on offer, or be at work again by now.
  while (isIdle() && sources[0] !== undefined) {
    const [source, options, { search }] = [sources[0], NEW_OPTIONS, workers];
    await search.call("outline", source, options);
    await search.call("tables", { source, options, iterate: null, trace: [] });
    await search.call("advance");
    sources.shift();
  }
}

const isIdle = () => status.value.kind === "done" && offered.value === null && !typing.value;

export function warmWhileIdle(): void {
  // With one core, it would take time from the user.
  if (navigator.hardwareConcurrency < 2) return;
  effect(() => {
    if (!isIdle() || sources?.length === 0) return;
    const giveUp = (error: unknown) => {
      if (!(error instanceof Cancelled)) sources = [];
    };
    const timer = setTimeout(() => warm().catch(giveUp), IDLE_MS);
    return () => clearTimeout(timer);
  });
}
