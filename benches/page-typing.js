// How long the page takes from a keystroke in the editor to the painted tables.

import { inNewTab, median, settled } from "./page-tab.js";

/** @typedef {{ start: number, end: number }} Interval In milliseconds since 1970. */
/** @typedef {typeof globalThis & { busy?: Interval[] }} WorkerScope */

/** Between keys, as a typist who looks at each result leaves. */
const REST_MS = 150;

/** In a worker: gives the intervals in which it has answered messages since it was last asked. */
function takeBusyIntervals() {
  const scope = /** @type {WorkerScope} */ (globalThis);
  if (!scope.busy) {
    const { timeOrigin } = performance;
    // This listener comes after the engine's own, and so after the answer.
    addEventListener("message", ({ timeStamp }) =>
      scope.busy?.push({ start: timeOrigin + timeStamp, end: timeOrigin + performance.now() }),
    );
    scope.busy = [];
  }
  return scope.busy.splice(0);
}

/** In the page: when the next key goes down, when the tables are current again, and when painted. */
function timeNextKey() {
  const pane = document.querySelector(".pane.analysis");
  if (!pane) throw new Error("the page shows no tables");
  const now = () => performance.timeOrigin + performance.now();
  /** @type {Promise<{ pressed: number, current: number, painted: number }>} */
  const times = new Promise((resolve, reject) => {
    let pressed = Number.NaN;
    addEventListener("keydown", (event) => (pressed = performance.timeOrigin + event.timeStamp), {
      capture: true,
      once: true,
    });
    setTimeout(() => reject(new Error("the key brought no new tables")), 120_000);
    const observer = new MutationObserver(() => {
      if (pane.matches(".stale")) return;
      observer.disconnect();
      const current = now();
      // A task posted from an animation frame runs once that frame has been painted.
      requestAnimationFrame(() => setTimeout(() => resolve({ pressed, current, painted: now() })));
    });
    observer.observe(pane, { attributeFilter: ["class"] });
  });
  // A bare promise would be awaited before the key.
  return { times };
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} key
 */
async function timeKey(page, key) {
  const busy = async () => {
    const each = page.workers().map((worker) => worker.evaluate(takeBusyIntervals).catch(() => []));
    return (await Promise.all(each)).flat();
  };
  await busy();
  const timer = await page.evaluateHandle(timeNextKey);
  await page.keyboard.press(key);
  const { pressed, current, painted } = await timer.evaluate(({ times }) => times);
  await settled(page);
  const own = (await busy()).filter(({ start }) => start >= pressed && start < current);
  if (own.length === 0) throw new Error("no worker was seen to answer the key");
  const engine = own.reduce((sum, { start, end }) => sum + Math.min(end, current) - start, 0);
  return { ms: painted - pressed, engine };
}

/**
 * Pastes each model into one tab, and types and deletes a space at its end. `ms` is the median time
 * from the key to the painted tables, and `engine` that of the workers in between.
 * @param {import("playwright-core").Browser} browser
 * @param {string} url where a built site is served
 * @param {{ name: string, source: string }[]} models
 * @param {{ small?: boolean }} [options] `small` only shows that the measurement works
 * @returns {Promise<{ name: string, ms: number, engine: number }[]>}
 */
export function measureKeystrokes(browser, url, models, { small = false } = {}) {
  return inNewTab(browser, async (page) => {
    await page.goto(url);
    await settled(page);
    await page.locator(".cm-content").focus();
    const figures = [];
    for (const { name, source } of small ? models.slice(0, 1) : models) {
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(source);
      await settled(page);
      const keys = [];
      while (keys.length < (small ? 1 : 5)) {
        await page.waitForTimeout(REST_MS);
        keys.push(await timeKey(page, keys.length % 2 === 0 ? "Space" : "Backspace"));
      }
      const ms = median(keys.map((key) => key.ms));
      figures.push({ name, ms, engine: median(keys.map((key) => key.engine)) });
    }
    return figures;
  });
}
