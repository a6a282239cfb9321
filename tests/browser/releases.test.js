// What the page of commit 6752648 stored and shared.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  linkTo,
  newProfile,
  openTab,
  settled,
  shows,
  site,
  sourceOf,
  verdictsOf,
  visit,
} from "./support.js";

const fixture = (name) =>
  readFileSync(new URL(`../fixtures/releases/6752648/${name}`, import.meta.url), "utf8").trim();

test("a draft of that release opens whole, and as open as it was", async (t) => {
  const stored = JSON.parse(fixture("storage.json"));
  const { link } = JSON.parse(Object.entries(stored).find(([key]) => key.includes("draft"))[1]);
  const earlier = await visit(t);
  await earlier.evaluate((items) => void Object.assign(localStorage, items), stored);
  const page = await openTab(earlier.context());
  await settled(page);
  assert.equal(await sourceOf(page), link.source);
  assert.deepEqual(await verdictsOf(page), ["violated"]);
});

test("its tour opens at the first stop, and its closed link stays closed", async (t) => {
  const profile = await newProfile(t);
  const tour = await openTab(profile, site.address + fixture("tour.txt"));
  await shows(tour, "body", "The jump");
  await shows(tour, ".trace .standing", "After 1 step");

  const fragment = fixture("links.txt").match(/^no-lock-closed .* (\S+)$/m)[1];
  const closed = await openTab(profile, `${site.address}#${fragment}`);
  await settled(closed);
  assert.deepEqual(await verdictsOf(closed), ["proved"]);
});

test("its link into the tables of a model with no assertion opens on those tables", async (t) => {
  const profile = await newProfile(t);
  const page = await openTab(profile, site.address + fixture("tables-link.txt"));
  await shows(page, ".stepper", "Iterate 4 of");
  await shows(page, ".analysis:not(.stale) [data-class=work]", "the name work");

  // A new model's link asks for the fullest tables.
  await page.goto(linkTo({ source: await sourceOf(page), options: { fullestTables: true } }));
  await page.locator('.class[data-class="top level"]').waitFor();
  await page.getByRole("slider", { name: "Iterate" }).fill("2");
  await page.waitForFunction(() => location.hash);
  await page.reload();
  await settled(page);
  await shows(page, ".stepper", "Iterate 2 of");
  assert.equal(await page.locator('.class[data-class="top level"]').count(), 1);
});
