import { signal } from "@preact/signals";
import type { Progress } from "pitally";
import { InputError, init } from "pitally";
import { causeOf } from "../wording.ts";
import { compiled, takeWorker } from "./start.ts";
import type { Answer, Methods, Reply, Request } from "./worker.ts";

/** Whether the page's own thread has the engine, with which it reads and writes links and files. */
export const engineLoaded = signal(false);

export async function loadEngine(): Promise<void> {
  await init(await compiled);
  engineLoaded.value = true;
}

/** The work was ended on purpose. */
export class Cancelled extends Error {}

/** The worker never came to run the engine. No model is at fault. */
export class NotStarted extends Error {}

type Pending = { request: Request; resolve(result: never): void; reject(error: Error): void };

/** The engine in a worker, which starts when first needed and again after it was ended. */
export class Engine {
  #worker: Worker | undefined;
  #started = false;
  #pending: Pending[] = [];
  /** How many answers are still to come that nobody wants. Until they have, requests wait here. */
  #unwanted = 0;
  #deadline: ReturnType<typeof setTimeout> | undefined;
  readonly #onProgress: ((progress: Progress) => void) | undefined;

  constructor(onProgress?: (progress: Progress) => void) {
    this.#onProgress = onProgress;
  }

  call<Name extends keyof Methods>(
    method: Name,
    ...parameters: Parameters<Methods[Name]>
  ): Promise<Answer<Name>> {
    return new Promise((resolve, reject) => {
      const request = { method, parameters };
      this.#pending.push({ request, resolve, reject });
      if (this.#unwanted === 0) this.#post(request);
    });
  }

  /**
   * Cancels the calls so far. WebAssembly cannot be interrupted, so a worker that is still at them
   * after `patienceMs` is replaced.
   */
  abandon(patienceMs: number): void {
    if (this.#unwanted === 0) this.#unwanted = this.#pending.length;
    for (const { reject } of this.#pending.splice(0)) reject(new Cancelled());
    if (this.#unwanted === 0) return;
    const replace = () => {
      // A new worker would wait for the module just as long.
      if (!this.#started) this.#deadline = setTimeout(replace, patienceMs);
      else this.#replace();
    };
    this.#deadline ??= setTimeout(replace, patienceMs);
  }

  /** Ends any work under way at once, and the worker with it. */
  interrupt(): void {
    if (this.#pending.length + this.#unwanted > 0) this.end();
  }

  end(reason: Error = new Cancelled()): void {
    for (const { reject } of this.#pending.splice(0)) reject(reason);
    this.#replace();
  }

  #replace() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#resume();
  }

  #resume() {
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    this.#unwanted = 0;
    for (const { request } of this.#pending) this.#post(request);
  }

  #post(request: Request) {
    try {
      this.#worker ??= this.#start();
    } catch (error) {
      return this.end(new NotStarted(`the browser refused to start a worker: ${causeOf(error)}`));
    }
    this.#worker.postMessage(request);
  }

  #receive(reply: Reply) {
    if ("started" in reply) return;
    if (this.#unwanted > 0) {
      if ("crash" in reply) this.#replace();
      else if (!("progress" in reply) && --this.#unwanted === 0) this.#resume();
    } else if ("progress" in reply) this.#onProgress?.(reply.progress);
    // After a panic the module's memory cannot be trusted.
    else if ("crash" in reply) this.end(new Error(reply.crash));
    else if ("result" in reply) this.#pending.shift()?.resolve(JSON.parse(reply.result) as never);
    else this.#pending.shift()?.reject(new InputError(reply.refusal, reply.diagnostics));
  }

  #start(): Worker {
    const { worker, started } = takeWorker();
    const hear = (reply: Reply) => worker === this.#worker && this.#receive(reply);
    this.#started = false;
    started.then(
      () => {
        this.#started ||= worker === this.#worker;
        worker.onmessage = ({ data }) => hear(data);
        worker.onerror = ({ message }) => hear({ crash: message });
      },
      (error) => worker === this.#worker && this.end(new NotStarted(causeOf(error))),
    );
    return worker;
  }
}
