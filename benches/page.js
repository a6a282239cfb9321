// How long the page takes to answer a click, on a large model and at the end of a long trace.

import { readFileSync } from "node:fs";
import { Analysis, encodeLink, init } from "../pkg/index.js";
import { inNewTab, median, settled } from "./page-tab.js";

/** @typedef {{ name: string, pid: number, tid: number, dur?: number, tdur?: number, args?: { name?: string } }} TraceEvent */

const SIZES = {
  full: { classes: 200, steps: 1000, clicks: 15 },
  small: { classes: 3, steps: 5, clicks: 2 },
};

/**
 * Independent locks, each of which is one class under the partition by channel.
 * @param {number} count
 */
function locks(count) {
  return Array.from({ length: count }, (_, n) => `(new a${n})(a${n}![] | *a${n}?[].a${n}![])`).join(
    "\n| ",
  );
}

/**
 * A link to the model, after so many random steps.
 * @param {string} source
 * @param {number} steps
 * @param {number} [iterate]
 */
function linkAfter(source, steps, iterate) {
  const analysis = new Analysis(source);
  const run = analysis.start();
  for (let left = steps; left > 0; left--) run.fireRandom(1);
  const trace = run.configuration().trace.map(({ id }) => id);
  run.free();
  analysis.free();
  if (trace.length < steps) throw new Error(`the run ended after ${trace.length} steps`);
  return encodeLink({ source, trace, iterate });
}

/** In the page: times the next click, up to the end of the frame that shows its result. */
function timeNextClick() {
  const standing = document.querySelector(".trace .standing");
  if (!standing) throw new Error("the page shows no trace");
  /** @type {Promise<number>} */
  const elapsed = new Promise((resolve) => {
    let clicked = Number.NaN;
    addEventListener("click", (event) => (clicked = event.timeStamp), {
      capture: true,
      once: true,
    });
    const observer = new MutationObserver(() => {
      observer.disconnect();
      // A task posted from an animation frame runs once that frame has been painted.
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - clicked)));
    });
    observer.observe(standing, { subtree: true, childList: true, characterData: true });
  });
  // A bare promise would be awaited before the click.
  return { elapsed };
}

/**
 * The longest task of the page's main thread, and the processor time of them all, in milliseconds.
 * @param {Buffer} recording
 */
function mainThread(recording) {
  /** @type {{ traceEvents: TraceEvent[] }} */
  const { traceEvents } = JSON.parse(recording.toString());
  const thread = (/** @type {TraceEvent} */ { pid, tid }) => `${pid} ${tid}`;
  const main = new Set(
    traceEvents.filter(({ args }) => args?.name === "CrRendererMain").map(thread),
  );
  const tasks = traceEvents.filter(
    (event) => event.name.endsWith("RunTask") && main.has(thread(event)),
  );
  if (tasks.length === 0) throw new Error("the browser recorded no task");
  return {
    longest: tasks.reduce((most, { dur = 0 }) => Math.max(most, dur), 0) / 1000,
    work: tasks.reduce((sum, { tdur = 0 }) => sum + tdur, 0) / 1000,
  };
}

/**
 * Clicks a button so many times, or until it can do no more.
 * @param {import("playwright-core").Browser} browser
 * @param {string} address
 * @param {string} name
 * @param {number} clicks
 * @param {number} [restMs] how long to wait before each click
 */
function measureClicks(browser, address, name, clicks, restMs = 0) {
  return inNewTab(browser, async (page) => {
    await page.goto(address);
    await settled(page);
    const button = await page.getByRole("button", { name, exact: true }).elementHandle();
    const box = await button?.boundingBox();
    if (!button || !box) throw new Error(`the page shows no button ${name}`);
    const times = [];
    // The browser's own account of long tasks leaves out those under 50 ms.
    await browser.startTracing(page, { categories: ["toplevel"] });
    while (times.length < clicks && (await button.getAttribute("aria-disabled")) !== "true") {
      await page.waitForTimeout(restMs);
      const timer = await page.evaluateHandle(timeNextClick);
      await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
      times.push(await timer.evaluate(({ elapsed }) => elapsed));
    }
    const { longest, work } = mainThread(await browser.stopTracing());
    return { median: median(times), longest, work: work / times.length };
  });
}

/**
 * The median time from a click on "Next iterate" to its painted result, from the first iterate to
 * the last, with 200 classes and a trace of 1,000 steps.
 * @param {import("playwright-core").Browser} browser
 * @param {string} url where a built site is served
 * @param {{ small?: boolean, restMs?: number }} [options] `restMs` passes before each click
 */
export async function measureNextIterate(browser, url, { small = false, restMs = 300 } = {}) {
  await init();
  const { classes, steps, clicks } = small ? SIZES.small : SIZES.full;
  const address = `${url}#${linkAfter(locks(classes), steps, 0)}`;
  return (await measureClicks(browser, address, "Next iterate", clicks, small ? 0 : restMs)).median;
}

/**
 * The median time from a click to its painted result, and the main thread's part in it.
 * Each iterate is seen for the first time, and each click comes as soon as the last is painted.
 * @param {import("playwright-core").Browser} browser
 * @param {string} url where the built site is served
 * @param {{ small?: boolean }} [options] `small` only shows that the measurement works
 * @returns {Promise<{ label: string, ms: number }[]>}
 */
export async function measurePage(browser, url, { small = false } = {}) {
  await init();
  const { classes, steps, clicks } = small ? SIZES.small : SIZES.full;
  const memory = readFileSync(new URL("../models/paper/shared-memory.pi", import.meta.url), "utf8");
  const wide = linkAfter(locks(classes), steps);
  const length = `${steps.toLocaleString("en")} steps`;
  /** @type {[label: string, link: string, button: string][]} */
  const scenes = [
    [`iterate step, ${classes} classes`, wide, "Previous iterate"],
    [`trace step after ${length}, ${classes} classes`, wide, "Random step"],
    // Unlike that of the locks, this configuration grows with the trace.
    [`trace step after ${length}, shared memory`, linkAfter(memory, steps), "Random step"],
  ];
  const figures = [];
  for (const [label, link, name] of scenes) {
    const measured = await measureClicks(browser, `${url}#${link}`, name, clicks);
    figures.push({ label, ...measured });
  }
  return [
    ...figures.map(({ label, median }) => ({ label, ms: median })),
    {
      label: "main-thread processor time a click, at worst",
      ms: Math.max(...figures.map(({ work }) => work)),
    },
    { label: "longest main-thread task", ms: Math.max(...figures.map(({ longest }) => longest)) },
  ];
}
