// Times the package in Chromium, through its public API.

import { join } from "node:path";
import { root } from "../scripts/lib/shell.js";

/** An isolated page has a finer clock. */
const ISOLATED = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/**
 * Runs in the page: loads a new engine, and gives the function that times one round.
 * @param {{ address: string, source: string, duration: number }} job
 */
async function inPage({ address, source, duration }) {
  /** @type {WebAssembly.Memory | undefined} */
  let memory;
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = async (...words) => {
    const loaded = await instantiate(...words);
    memory = /** @type {WebAssembly.Memory} */ (loaded.instance.exports.memory);
    return loaded;
  };
  /** @type {typeof import("pitally")} */
  const { Analysis, init } = await import(address);
  await init();

  /** @type {string | undefined} */
  let partition;
  /** @param {(analysis: import("pitally").Analysis, last: number) => void} [then] */
  function time(then) {
    const start = performance.now();
    // After a keystroke, the page previews the partition that it shows. An earlier build cannot.
    const isPreview = then && partition !== undefined && "preview" in Analysis;
    const analysis = isPreview ? Analysis.preview(source, {}, partition) : new Analysis(source);
    const report = analysis.report();
    if (!isPreview) partition = report.partition;
    then?.(analysis, report.iterates - 1);
    analysis.free();
    return { ms: performance.now() - start, report };
  }
  /** @type {Parameters<typeof time>[0]} What the page asks for besides, after a keystroke. */
  const tables = (analysis, last) => {
    const run = analysis.start();
    analysis.iterate(last);
    run.configuration(last);
    run.free();
  };
  /** @param {Parameters<typeof time>[0]} [then] */
  function median(then) {
    const [start, times] = [performance.now(), [time(then).ms]];
    while (performance.now() - start < duration) times.push(time(then).ms);
    return times.sort((a, b) => a - b)[times.length >> 1] ?? Number.NaN;
  }

  const first = time(tables);
  const bytes = memory?.buffer.byteLength ?? Number.NaN;
  // The browser compiles hot code a second time, and better.
  for (let warming = 0; warming < 4; warming++) median(tables);
  const verdicts = first.report.assertions.map(({ verdict }) => verdict);
  return (/** @type {string | undefined} */ other) => {
    source = other ?? source;
    return { verdicts, bytes, first: first.ms, analyse: median(), keystroke: median(tables) };
  };
}

/**
 * @param {import("playwright-core").Browser} browser
 * @param {string} site Lends its origin: every request is answered from `pkg/`.
 * @param {number} duration How long to repeat each work, in milliseconds.
 * @param {string} [checkout]
 */
export function wasmEngine(browser, site, duration, checkout = root) {
  return async (/** @type {string} */ source) => {
    const page = await browser.newPage();
    await page.route("**/*", (route) => {
      const file = route.request().url().slice(site.length);
      return route.fulfill(
        file
          ? { path: join(checkout, "pkg", file) }
          : { contentType: "text/html", headers: ISOLATED },
      );
    });
    await page.goto(site);
    const job = await page.evaluateHandle(inPage, { address: `${site}index.js`, source, duration });
    return {
      /** @param {string} [other] A model to turn to. Only the warm times are then its own. */
      round: (other) => job.evaluate((round, other) => round(other), other),
      close: () => page.close(),
    };
  };
}
