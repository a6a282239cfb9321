// How long a first visit takes, from the start of the navigation to the first painted verdict.

import { encodeLink, init } from "../pkg/index.js";
import { inNewTab, median } from "./page-tab.js";

/** @typedef {Window & { firstVerdict?: Promise<number> }} Watched */

/** A new tab keeps the browser busy for a moment, which is no part of a visit. */
const REST_MS = 1000;

/** In the page, before its own scripts. */
function watchForVerdict() {
  /** @type {Watched} */ (window).firstVerdict = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("the page showed no verdict")), 120_000);
    const observer = new MutationObserver(() => {
      if (!document.querySelector(".assertion:not([data-verdict=unknown])")) return;
      observer.disconnect();
      // A task posted from an animation frame runs once that frame has been painted.
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
    });
    observer.observe(document, {
      subtree: true,
      childList: true,
      attributeFilter: ["data-verdict"],
    });
  });
}

/**
 * The median over some visits, each in a new profile, in milliseconds.
 * @param {import("playwright-core").Browser} browser
 * @param {string} url where a built site is served
 * @param {{ source?: string, small?: boolean }} [options] With a `source` the visit is by a link to
 * that model, and else to the bare address, where each release has a model of its own.
 */
export async function measureFirstVisit(browser, url, { source, small = false } = {}) {
  await init();
  const address = source === undefined ? url : `${url}#${encodeLink({ source })}`;
  const times = [];
  while (times.length < (small ? 1 : 3)) {
    const time = await inNewTab(browser, async (page) => {
      await page.addInitScript(watchForVerdict);
      if (!small) await page.waitForTimeout(REST_MS);
      await page.goto(address, { waitUntil: "commit" });
      return page.evaluate(() => /** @type {Watched} */ (window).firstVerdict);
    });
    times.push(Number(time));
  }
  return median(times);
}
