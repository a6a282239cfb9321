import type { Configuration, Iterate } from "pitally";
import type { Engine } from "../engine/client.ts";
import type { Tables } from "../engine/worker.ts";

/** An iterate, and where the trace leads, measured against it. */
export type Frame = { iterate: Iterate; configuration: Configuration; trace: string[] };

/** The index of the wanted iterate, where `null` is the last of so many. */
export const among = (iterates: number, wanted: number | null) =>
  Math.min(wanted ?? iterates, iterates - 1);

type Answers<Value> = Map<number, Promise<Value>>;

function once<Value>(known: Answers<Value>, index: number, ask: () => Promise<Value>) {
  const answer = known.get(index) ?? ask();
  known.set(index, answer);
  return answer;
}

/** An analysis that a worker holds, and the frames that it has given, so that none is asked twice. */
export class Session {
  readonly iterates: number;
  readonly #engine: Engine;
  readonly #iterates: Answers<Iterate> = new Map();
  /** Where each very trace leads, by the iterate that it was measured against. */
  readonly #configurations = new WeakMap<string[], Answers<Configuration>>();

  constructor(engine: Engine, { report, iterate, configuration }: Tables, trace: string[]) {
    this.iterates = report.iterates;
    this.#engine = engine;
    this.#iterates.set(iterate.index, Promise.resolve(iterate));
    this.remember(trace, iterate.index, configuration);
  }

  #after(trace: string[]): Answers<Configuration> {
    const known = this.#configurations.get(trace) ?? new Map();
    this.#configurations.set(trace, known);
    return known;
  }

  remember(trace: string[], index: number, configuration: Configuration): void {
    this.#after(trace).set(index, Promise.resolve(configuration));
  }

  async frame(wanted: number | null, trace: string[]): Promise<Frame> {
    const index = among(this.iterates, wanted);
    const configurations = this.#after(trace);
    const [other] = configurations.values();
    const measure = async () => {
      const own = await this.#engine.call("configuration", trace, index);
      // Only the classes depend on the iterate. With the rest the very same, it is not drawn again.
      return other ? { ...(await other), classes: own.classes } : own;
    };
    const [iterate, configuration] = await Promise.all([
      once(this.#iterates, index, () => this.#engine.call("iterate", index)),
      once(configurations, index, measure),
    ]);
    return { iterate, configuration, trace };
  }
}
