// When the page cannot start, it says why.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { browser, newProfile, openTab, press, root, settled, shows, site } from "./support.js";

test("a worker that does not start is named as the cause, and a reload is offered", async (t) => {
  const context = await newProfile(t);
  await context.route(/\/worker-/, (route) => route.abort(), { times: 1 });
  const page = await openTab(context);
  await shows(page, ".verdicts [role=alert]", "The engine did not start");
  assert.doesNotMatch(await page.locator(".verdicts").textContent(), /memory/);
  await press(page, "Reload the page");
  await settled(page);
});

test("from a file, in a sandbox, in an old browser or without its script, the page says so", async (t) => {
  // These pages are meant to have errors, which a profile would count as faults.
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.goto(pathToFileURL(join(root, "dist/index.html")).href);
  await shows(page, "[role=alert]", "do not run this page from a file");

  await page.goto(`${site.address}licenses.txt`);
  for (const sandbox of ["allow-scripts", ""]) {
    await page.setContent(`<iframe sandbox="${sandbox}" src="${site.address}"></iframe>`);
    const body = page.frameLocator("iframe").locator("body");
    assert.match(await body.innerText(), /^[^…]*allow-scripts allow-same-origin[^…]*$/);
  }

  await page.route(/\/index-.*\.js/, (route) => route.abort(), { times: 1 });
  await page.goto(site.address);
  await shows(page, "[role=alert]", "script could not be loaded");

  await page.addInitScript(() => delete Map.groupBy);
  await page.reload();
  await shows(page, "[role=alert]", "too old");
});
