// The engine's side of the worker: one analysis, and one run that follows the page's trace.
//
// It calls the module's own bindings, whose results are JSON text, and hands that on as it is: the
// page's thread reads it faster than a structured clone.

import type { Configuration, Diagnostic, Iterate, Options, Progress, Report } from "pitally";
import * as argument from "../../pkg/arguments.js";
import instantiate, * as wasm from "../../pkg/pitally.js";

let session: { analysis: wasm.Analysis; run: wasm.Run; taken: string[] } | undefined;
/** Reports may take this much longer than the work between them, before turns share one. */
const SPARE_MS = 200;
let spareMs = SPARE_MS;

const reply = (message: Reply) => postMessage(message);
const onProgress = (progress: Progress) => reply({ progress });
const json = <Value>(value: Value) => JSON.stringify(value) as wasm.Json<Value>;
const model = (source: string, options: object) =>
  [argument.text(source, "source"), argument.json(options, "options")] as const;
const reading = ({ notation, system, scope, constants }: Options) => ({
  notation,
  system,
  scope,
  constants,
});

function isRefusal(thrown: unknown): thrown is { message: string; diagnostics: Diagnostic[] } {
  return typeof thrown === "object" && thrown !== null && "diagnostics" in thrown;
}

function current() {
  if (!session) throw new Error("no model has been analysed");
  return session;
}

/** Brings the run to the longest prefix of `trace` that the model allows. */
function follow(trace: string[]): wasm.Run {
  const { run, taken } = current();
  let shared = 0;
  while (shared < taken.length && taken[shared] === trace[shared]) shared++;
  if (shared === 0) run.reset();
  else for (let left = taken.length - shared; left > 0; left--) run.undo();
  taken.length = shared;
  for (const step of trace.slice(shared)) {
    try {
      run.fire(argument.text(step, "step"));
    } catch (error) {
      if (isRefusal(error)) break;
      throw error;
    }
    taken.push(step);
  }
  return run;
}

function load(analyse: () => wasm.Analysis): wasm.Analysis {
  session?.run.free();
  session?.analysis.free();
  session = undefined;
  spareMs = SPARE_MS;
  const analysis = analyse();
  session = { analysis, run: analysis.start(), taken: [] };
  return analysis;
}

/** A model, and what is wanted of it. */
export type Wanted = {
  source: string;
  options: Options;
  /** `null` is the last. */
  iterate: number | null;
  trace: string[];
  /** Asks for the analysis under one partition only: this one, or else the first. */
  preview?: { partition: string | undefined };
};

export type Tables = { report: Report; iterate: Iterate; configuration: Configuration };

const methods = {
  outline: (source: string, options: Options) => wasm.outline(...model(source, reading(options))),
  analyse(source: string, options: Options) {
    load(() => new wasm.Analysis(...model(source, options), onProgress));
    return json(null);
  },
  /** Analyses a model, and gives in one answer all that the panes show of it. */
  tables({ source, options, iterate, trace, preview }: Wanted) {
    const analysis = load(() =>
      preview
        ? wasm.Analysis.preview(...model(source, options), onProgress, preview.partition)
        : new wasm.Analysis(...model(source, options), onProgress),
    );
    const report = analysis.report();
    const { iterates }: Report = JSON.parse(report);
    const index = Math.min(iterate ?? iterates, iterates - 1);
    const [table, run] = [analysis.iterate(index), follow(trace).configuration(index)];
    return `{"report":${report},"iterate":${table},"configuration":${run}}` as wasm.Json<Tables>;
  },
  /** Some more of the search and the extra methods. The next turn may be long, so a verdict does not wait for it. */
  advance() {
    const { analysis } = current();
    const start = performance.now();
    let more: boolean;
    do more = analysis.advance(onProgress);
    while (more && performance.now() - start < -spareMs);
    const worked = performance.now();
    const report = analysis.report();
    spareMs += worked - start - (performance.now() - worked);
    return `{"more":${more},"report":${report}}` as wasm.Json<{ more: boolean; report: Report }>;
  },
  /** The certificate of the whole model, or the nets of one assertion. */
  evidence(assertion: number | undefined) {
    const { analysis } = current();
    analysis.refute();
    return json(assertion === undefined ? analysis.certificate() : analysis.net(assertion));
  },
  iterate: (index: number) => current().analysis.iterate(index),
  cases: (iterate: number, step: number) => current().analysis.cases(iterate, step),
  wholeCases: (iterate: number, step: number) => current().analysis.whole_cases(iterate, step),
  history: (className: string, counter: string) => current().analysis.history(className, counter),
  versions: (className: string) => current().analysis.versions(className),
  configuration: (trace: string[], iterate: number) => follow(trace).configuration(iterate),
  term: (trace: string[]) => follow(trace).term(),
  offers: (trace: string[], partial: string | undefined) => follow(trace).offers(partial),
  stateGraph: (trace: string[]) => follow(trace).state_graph(),
  extend(trace: string[], iterate: number, seed: number, steps: number) {
    const run = follow(trace);
    for (let left = steps; left > 0 && run.fire_random(seed); left--);
    current().taken = run.ids();
    return run.configuration(iterate);
  },
  rewrite: (source: string, options: Options, labels: boolean) =>
    wasm.rewrite(...model(source, { ...reading(options), labels })),
};

export type Methods = typeof methods;
/** What a method gives, once the page has parsed it. */
export type Answer<Name extends keyof Methods> = ReturnType<Methods[Name]>["parsed"];
export type Request = { method: keyof Methods; parameters: unknown[] };
/** After `started`, requests are answered in order, each by one reply other than `progress`. */
export type Reply =
  | { started: true }
  | { result: string }
  | { refusal: string; diagnostics: Diagnostic[] }
  | { crash: string }
  | { progress: Progress };

let receive: (module: WebAssembly.Module) => void;
/** Requests may come before the module does. */
const ready = new Promise<WebAssembly.Module>((resolve) => {
  receive = resolve;
})
  .then((module) => instantiate({ module_or_path: module }))
  .then(() => reply({ started: true }));

addEventListener("message", async ({ data }: MessageEvent<WebAssembly.Module | Request>) => {
  if (!("method" in data)) return receive(data);
  try {
    await ready;
    reply({ result: Reflect.apply(methods[data.method], undefined, data.parameters) });
  } catch (error) {
    if (isRefusal(error)) reply({ refusal: error.message, diagnostics: error.diagnostics });
    else reply({ crash: String(error) });
  }
});

addEventListener("messageerror", () => reply({ crash: "the worker was not given the module" }));
