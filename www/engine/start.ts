// The first script to run. While the browser fetches and reads the page's own, this one has the
// module compiled and a worker started.

import wasmAddress from "../../pkg/pitally_bg.wasm?url";
import workerAddress from "./worker.ts?worker&url";

async function compile(): Promise<WebAssembly.Module> {
  // These settings are those of the page's `preload`, whose answer is then used.
  const response = await fetch(wasmAddress, { mode: "no-cors", credentials: "include" });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming needs the right media type, which not every static host gives.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** Compiled once, for the page and all its workers. */
export const compiled = compile();

/** A worker, and the promise that it runs the engine. Requests may be posted to it before that. */
export type Launched = { worker: Worker; started: Promise<void> };

function launch(): Launched {
  const worker = new Worker(workerAddress, { type: "module" });
  const started = new Promise<void>((resolve, reject) => {
    compiled.then((module) => worker.postMessage(module)).catch(reject);
    worker.onmessage = ({ data }) => ("crash" in data ? reject(new Error(data.crash)) : resolve());
    worker.onerror = ({ message }) =>
      reject(new Error(message || "the script of its worker could not be fetched"));
  });
  // Whoever takes the worker tells of its failure.
  started.catch(() => {});
  return { worker, started };
}

let first: Launched | undefined;
try {
  first = launch();
} catch {
  // The next attempt tells why.
}

/** Settles once the first worker runs, or cannot. */
export const firstStarted = first?.started.catch(() => {});

/** Throws if the browser refuses to start one. */
export function takeWorker(): Launched {
  const taken = first ?? launch();
  first = undefined;
  return taken;
}
