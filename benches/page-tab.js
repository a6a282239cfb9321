// What the measures of the page share. They know only what every release's page has.

/** @typedef {import("playwright-core").Browser} Browser */
/** @typedef {import("playwright-core").Page} Page */

/**
 * Does some work in a tab of a new profile, which has nothing cached or compiled.
 * @template Result
 * @param {Browser} browser
 * @param {(page: Page) => Promise<Result>} work
 */
export async function inNewTab(browser, work) {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    serviceWorkers: "block",
  });
  try {
    context.setDefaultTimeout(120_000);
    return await work(await context.newPage());
  } finally {
    await context.close();
  }
}

/**
 * Waits until the results are current, and the search has ended.
 * @param {Page} page
 */
export function settled(page) {
  return page.waitForFunction(
    () => document.querySelector(".stepper") && !document.querySelector(".stale, .activity"),
  );
}

/** @param {number[]} values */
export function median(values) {
  const middle = values.toSorted((left, right) => left - right)[values.length >> 1];
  if (middle === undefined) throw new Error("nothing was measured");
  return middle;
}
