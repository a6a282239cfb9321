// The tables of one partition come first, and the whole analysis behind them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Analysis } from "../../pkg/index.js";
import {
  linkTo,
  newProfile,
  openTab,
  paste,
  press,
  settled,
  shows,
  verdictsOf,
  visit,
} from "./support.js";

/** The first partition, by channel, does not prove this, and the second, by instance, does. */
const source = `(new lock, work)(lock![] | *lock?[].work![] | *work?[].lock![]);
assert work: outputs <= 1;`;

/** In the page: holds back each whole analysis, and what follows it, until `release()`. */
function holdWholeAnalyses() {
  const post = Worker.prototype.postMessage;
  const held = new Map();
  Worker.prototype.postMessage = function (message) {
    if (message.method === "tables" && !message.parameters[0].preview) held.set(this, []);
    if (held.has(this)) held.get(this).push(message);
    else post.call(this, message);
  };
  window.isHolding = () => held.size > 0;
  window.release = () => {
    Worker.prototype.postMessage = post;
    for (const [worker, messages] of held) for (const one of messages) worker.postMessage(one);
  };
}

async function openHeld(t, link) {
  const profile = await newProfile(t);
  await profile.addInitScript(holdWholeAnalyses);
  return openTab(profile, linkTo(link));
}

async function release(page) {
  await page.waitForFunction(() => window.isHolding());
  await page.evaluate(() => window.release());
  await settled(page);
}

const partitionOf = (page) => page.locator(".analysis header option:checked").textContent();
const tablesOf = (page) => page.locator(".analysis > .body").textContent();
const placesOf = (page) =>
  page
    .locator(".stepper, .class h3, .class [data-counter]")
    .evaluateAll((all) => all.map((part) => [part.textContent, part.getBoundingClientRect().top]));

test("a link shows the first tables at once, no final unknown, and then the whole analysis", async (t) => {
  const page = await openHeld(t, { source });
  await shows(page, '.class[data-class="work"]', "∞");
  await shows(page, ".assertion .badge", "checking…");
  assert.doesNotMatch(await page.locator(".verdicts").textContent(), /unknown/);
  assert.equal(await page.locator(".line-unknown").count(), 0);
  await release(page);
  assert.equal(await partitionOf(page), "instance (default)");
  await shows(page, ".stepper", `of ${new Analysis(source).report().iterates - 1}`);
  assert.deepEqual(await verdictsOf(page), ["proved"]);
});

test("tables that are being read stay, in the link too, and the others are offered", async (t) => {
  const page = await openHeld(t, { source });
  await press(page, "Previous iterate");
  await shows(page, ".stepper", "Not a fixpoint");
  const before = await placesOf(page);
  await release(page);
  assert.deepEqual(await verdictsOf(page), ["proved"]);
  assert.deepEqual(await placesOf(page), before);

  await page.waitForFunction(() => location.hash);
  const reader = await openTab(await newProfile(t), page.url());
  await settled(reader);
  assert.equal(await partitionOf(reader), "channel (kept)");
  assert.equal(await tablesOf(reader), await tablesOf(page));
  assert.deepEqual(await verdictsOf(reader), ["proved"]);

  await page.locator(".cm-content").press("ControlOrMeta+End");
  await page.keyboard.type(" # more");
  await settled(page);
  assert.equal(await partitionOf(page), "channel (kept)");
  await press(page, "Better tables: by instance");
  await page.locator('.class[data-class="top level"]').waitFor();
  await page.waitForFunction(() => location.hash);
  await reader.goto(page.url());
  await reader.locator('.class[data-class="top level"]').waitFor();
  await settled(reader);
  assert.equal(await tablesOf(reader), await tablesOf(page));
  assert.equal(await page.locator(".offer").count(), 0);
});

test("the tables of a pasted model stay once they have been on show for a while", async (t) => {
  const page = await visit(t, { source: "a![]; assert a: outputs <= 1" });
  await page.evaluate(holdWholeAnalyses);
  await paste(page, source);
  await page.waitForFunction(() => history.state.link.view?.includes("partition=channel"));
  await release(page);
  assert.equal(await partitionOf(page), "channel (kept)");
  await page.getByRole("combobox", { name: "Partition" }).selectOption("auto");
  await settled(page);
  assert.equal(await partitionOf(page), "instance (auto)");
});

test("a link to an iterate never shows that of another partition", async (t) => {
  const page = await openHeld(t, { source, iterate: 2 });
  await page.waitForFunction(() => window.isHolding());
  await page.locator(".activity").waitFor();
  assert.equal(await page.locator(".stepper").count(), 0);
  await release(page);
  await shows(page, ".stepper", "Iterate 2 of");
  assert.equal(await partitionOf(page), "instance (default)");
});

test("Stop keeps the first tables, and only then is the verdict unknown", async (t) => {
  const page = await openHeld(t, { source });
  await shows(page, ".assertion .badge", "checking…");
  await press(page, "Stop");
  await shows(page, ".verdicts", "The analysis was stopped");
  await shows(page, ".assertion .badge", "unknown");
  await page.evaluate(() => window.release());
  await press(page, "Try again");
  await shows(page, ".assertion .badge", "proved");
});

test("each key brings its tables with no pause, under one partition and in the same workers, and an error waits", async (t) => {
  const profile = await newProfile(t);
  await profile.clock.install();
  const page = await openTab(profile, linkTo({ source }));
  await settled(page);
  const workers = page.workers();
  await page.locator(".cm-content").press("ControlOrMeta+End");
  await page.evaluate(() => {
    window.seen = new Set();
    const note = () => window.seen.add(document.querySelector(".class").dataset.class);
    new MutationObserver(note).observe(document.querySelector(".analysis"), {
      subtree: true,
      childList: true,
      attributes: true,
    });
  });
  // From here on, no timer of the page fires by itself.
  await profile.clock.pauseAt(Date.now() + 3_600_000);
  await page.keyboard.type("\nassert lock: outputs <= 12");
  await shows(page, ".assertion[data-verdict=proved]", "outputs <= 12");
  assert.deepEqual(await page.evaluate(() => [...window.seen]), ["top level"]);
  assert.deepEqual(page.workers(), workers);

  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    window.refused = new Promise((resolve) => {
      Worker.prototype.postMessage = function (message) {
        this.addEventListener("message", ({ data }) => data.refusal && resolve());
        post.call(this, message);
      };
    });
  });
  await page.keyboard.type("+");
  await page.evaluate(() => window.refused);
  assert.equal(await page.locator(".diagnostic.error").count(), 0);
  await profile.clock.resume();
  await page.locator(".diagnostic.error").waitFor();
});
