// The npm package's public face.

import * as argument from "./arguments.js";
import { call, Handle, type ProgressListener, withListener } from "./engine.js";
import * as wasm from "./pitally.js";
import type {
  Audit,
  Bounds,
  Case,
  Configuration,
  Iterate,
  Notation,
  Offer,
  Options,
  Outline,
  Report,
  Rewriting,
  Scope,
  StateGraph,
  Term,
  Version,
  WholeCase,
} from "./types.js";

export { init, type ProgressListener, type WasmSource } from "./engine.js";
export { InputError } from "./errors.js";
export type * from "./types.js";

/** How to rewrite a model. */
export type FormatOptions = {
  /** The notation to read. Default: recognise it. */
  notation?: Notation;
  /** The definition to take as the system. Default: the model's own system, else the likeliest. */
  system?: string;
  /** How much a restriction covers where no bracket says. Default: as the notation has it. */
  scope?: Scope;
  /** Values for the model's constants, by name. Default: those of its `const` lines. */
  constants?: Options["constants"];
  /** Whether to write the label of every program point. Default: false. */
  labels?: boolean;
};

/** What a share link holds: a model, and a place in its analysis. */
export type Link = {
  /** The text of the model. */
  source: string;
  /** How to read and analyse it. */
  options?: Options;
  /** The iterate to show. Default: the last. */
  iterate?: number;
  /** The ids of the steps taken so far. */
  trace?: string[];
  /** A heading, in plain text. */
  title?: string;
  /** A word to the reader, in plain text. */
  note?: string;
  /** What the page has open, as a query string that only the page reads. */
  view?: string;
  /** The stops of a tour, each with its own model and view. A stop holds no tour. */
  tour?: Link[];
};

const parse = <Parsed>(text: wasm.Json<Parsed>): Parsed => JSON.parse(text);

function model(source: string, options: object | undefined): [string, string] {
  return [argument.source(source), argument.json(options ?? {}, "options")];
}

/** Analyses a model, then tries the other methods on the assertions left unproved. */
export function check(source: string, options?: Options): Report {
  return parse(call(wasm.check, ...model(source, options)));
}

/** The labels and names of a text, for an editor. Only the options on reading it matter. */
export function outline(source: string, options?: Options): Outline {
  return parse(call(wasm.outline, ...model(source, options)));
}

/** Rewrites a model in pitally's notation, keeping its comments. */
export function format(source: string, options?: FormatOptions): string {
  return call(wasm.format, ...model(source, options));
}

/** The same, with the place in the new text of each piece of the old. */
export function rewrite(source: string, options?: FormatOptions): Rewriting {
  return parse(call(wasm.rewrite, ...model(source, options)));
}

/** As `format`, with a copy for each number in the place of the ranges and the arithmetic. */
export function expand(source: string, options?: FormatOptions): string {
  return call(wasm.expand, ...model(source, options));
}

/** Checks a certificate from `Analysis.certificate` against a model, without searching. */
export function verify(
  source: string,
  certificate: string,
  options?: Pick<Options, "notation" | "system" | "scope" | "constants" | "open" | "timeBudgetMs">,
): Audit[] {
  return parse(
    call(wasm.verify, ...model(source, options), argument.text(certificate, "certificate")),
  );
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252. */
export function decode(bytes: Uint8Array): string {
  return call(wasm.decode, argument.bytes(bytes, "bytes"));
}

/** The URL fragment of a share link, without `#`. */
export function encodeLink(link: Link): string {
  return call(wasm.encode_link, argument.json(link, "link"));
}

/** Reads a share link. The error says if it is cut, damaged, too large or too new. */
export function decodeLink(urlOrFragment: string): Link {
  return call(wasm.decode_link, argument.text(urlOrFragment, "urlOrFragment"));
}

const analysisMethods = wasm.Analysis.prototype;
const runMethods = wasm.Run.prototype;

/** An analysed model, with every iterate kept. */
export class Analysis {
  readonly #handle: Handle<wasm.Analysis>;

  /** Analyses a model. Until `refute` is called, each verdict is `proved` or `unknown`. */
  constructor(source: string, options?: Options, onProgress?: ProgressListener) {
    // Only `preview` can pass a handle.
    const given: unknown = source;
    if (given instanceof Handle) {
      this.#handle = given;
      return;
    }
    const words = model(source, options);
    this.#handle = withListener(onProgress, (listener) =>
      call(() => new Handle(new wasm.Analysis(...words, listener))),
    );
  }

  /**
   * Analyses a model under one partition only, to have tables soon: the `partition` of an earlier
   * report, or else the first. While `report().preview` is true, `advance` does the rest.
   */
  static preview(
    source: string,
    options?: Options,
    partition?: string,
    onProgress?: ProgressListener,
  ): Analysis {
    const words = model(source, options);
    const first = partition == null ? undefined : argument.text(partition, "partition");
    const handle = withListener(onProgress, (listener) =>
      call(() => new Handle(wasm.Analysis.preview(...words, listener, first))),
    );
    return new Analysis(handle as never);
  }

  /** Tries the search, and the extra methods if they are on, on the unknown assertions. */
  refute(onProgress?: ProgressListener): void {
    withListener(onProgress, (listener) => this.#handle.use(analysisMethods.refute, listener));
  }

  /** Does the next piece of the work of `refute`. Returns whether any is left. */
  advance(onProgress?: ProgressListener): boolean {
    return withListener(onProgress, (listener) =>
      this.#handle.use(analysisMethods.advance, listener),
    );
  }

  /** The proofs so far, as JSON that `verify` checks. */
  certificate(): string {
    return this.#handle.use(analysisMethods.certificate);
  }

  /** The spotlight nets of an assertion, given by its position from 0, in PNML. */
  net(assertion: number): string {
    return this.#handle.use(analysisMethods.net, argument.index(assertion, "assertion"));
  }

  /** The verdicts and the invariants. */
  report(): Report {
    return parse(this.#handle.use(analysisMethods.report));
  }

  /** One iterate, from 0 to `report().iterates - 1`. */
  iterate(index: number): Iterate {
    return parse(this.#handle.use(analysisMethods.iterate, argument.index(index, "index")));
  }

  /** The cases of a step, given by its `id` among an iterate's `steps`. */
  cases(iterate: number, step: number): Case[] {
    const words = [argument.index(iterate, "iterate"), argument.index(step, "step")] as const;
    return parse(this.#handle.use(analysisMethods.cases, ...words));
  }

  /** The same cases as the paper lists them, each with all the threads of the step. */
  wholeCases(iterate: number, step: number): WholeCase[] {
    const words = [argument.index(iterate, "iterate"), argument.index(step, "step")] as const;
    return parse(this.#handle.use(analysisMethods.whole_cases, ...words));
  }

  /** The table of a class in each iterate that changed it. */
  versions(className: string): Version[] {
    return parse(this.#handle.use(analysisMethods.versions, argument.text(className, "className")));
  }

  /** A counter's bounds in each iterate, or `null` where its class does not exist yet. */
  history(className: string, counter: string): (Bounds | null)[] {
    const name = argument.text(className, "className");
    return parse(
      this.#handle.use(analysisMethods.history, name, argument.text(counter, "counter")),
    );
  }

  /** A run at the initial configuration. It stays valid after this analysis is freed. */
  start(): Run {
    return Run.of(this.#handle.use(analysisMethods.start));
  }

  /** Releases the memory now, without waiting for the garbage collector. */
  free(): void {
    this.#handle.free();
  }
}

/** A run of the concrete semantics, from `Analysis.start`. */
export class Run {
  readonly #handle: Handle<wasm.Run>;

  private constructor(inner: wasm.Run) {
    if (!(inner instanceof wasm.Run)) throw new TypeError("pitally: use `analysis.start()`");
    this.#handle = new Handle(inner);
  }

  /** @internal */
  static of(inner: wasm.Run): Run {
    return new Run(inner);
  }

  /** Takes an enabled step, given by its `id`. */
  fire(id: string): void {
    this.#handle.use(runMethods.fire, argument.text(id, "id"));
  }

  /** The inputs that the context can feed or, given an offer's `id`, the names that it can give next. */
  offers(partial?: string): Offer[] {
    const id = partial == null ? undefined : argument.text(partial, "partial");
    return parse(this.#handle.use(runMethods.offers, id));
  }

  /** Takes a step that depends only on the seed and the trace. Returns false if there is none. */
  fireRandom(seed: number): boolean {
    return this.#handle.use(runMethods.fire_random, argument.integer(seed, "seed") >>> 0);
  }

  /** Takes back the last step. Returns false if there is none. */
  undo(): boolean {
    return this.#handle.use(runMethods.undo);
  }

  /** Goes back to the initial configuration. */
  reset(): void {
    this.#handle.use(runMethods.reset);
  }

  /** Where the run stands, measured against an iterate: by default the last. */
  configuration(iterate?: number): Configuration {
    const index = iterate == null ? undefined : argument.index(iterate, "iterate");
    return parse(this.#handle.use(runMethods.configuration, index));
  }

  /** Where the run stands, as a term in the model's notation. */
  term(): Term {
    return parse(this.#handle.use(runMethods.term));
  }

  /** The model's states and this run's way through them, or `null` past 120 states or 500 steps. */
  stateGraph(): StateGraph | null {
    return parse(this.#handle.use(runMethods.state_graph));
  }

  /** Releases the memory now, without waiting for the garbage collector. */
  free(): void {
    this.#handle.free();
  }
}
