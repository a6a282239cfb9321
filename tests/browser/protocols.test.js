import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeLink } from "../../pkg/index.js";
import {
  button,
  chooseExample,
  downloaded,
  model,
  paste,
  press,
  settled,
  shows,
  verdictsOf,
  visit,
} from "./support.js";

const texts = (page, selector) => page.locator(selector).allTextContents();

test("Lowe's attack is loaded, stepped through, read as a chart and saved", async (t) => {
  const page = await visit(t);
  await chooseExample(page, "Needham–Schroeder");
  await settled(page);
  await button(page, "Load the run").first().click();
  await shows(page, ".event.broken", "expect Talks");
  assert.deepEqual(await texts(page, ".lifeline text"), ["Alice", "context", "Bob"]);
  assert.deepEqual((await texts(page, ".event.wire text")).slice(1), [
    "{Na#1, pkA}ext#1",
    "{Na#1, pkA}pkB",
    "{Na#1, Nb#1}pkA",
    "{Na#1, Nb#1}pkA",
    "{Nb#1}ext#1",
    "{Nb#1}pkB",
  ]);
  const { name, text } = await downloaded(page, () => press(page, "Save as SVG"));
  assert.equal(name, "model-chart.svg");
  assert.match(text, /^<svg.*Alice.*\{Nb#1\}pkB/s);

  await press(page.getByRole("main"), "Undo");
  await shows(page, ".standing", "After 8 steps");
  await press(page, "Context");
  await shows(page, ".trace .names", "Nb#1");
  await shows(page, ".trace .names", "Talks(pkA, ext#1, Nb#1)");
});

test("the context is played by hand, one part of a message at a time", async (t) => {
  const page = await visit(t, {
    source: model("faulty/needham-schroeder.pi"),
    trace: ["1:1", "2:Alice =3", "4:2"],
    view: "configurationTab=context",
  });
  for (const text of ["Bob", "a seal of its own", "na = Na#1"]) {
    await page.locator(".composer li button", { hasText: text }).click();
  }
  await shows(page, ".standing", "After 4 steps");
  await press(page, "History");
  await shows(page, ".history", "receives from the context net![{Na#1, pkA}pkB]");
});

test("a system that stalls offers to be opened, and a paste from an open tool is", async (t) => {
  const page = await visit(t, { source: "ask?[r].(new s) r![s];\nassert secret s;" });
  await press(page, "Let any context use the free names");
  await shows(page, "[data-verdict=violated]", "the context knows s");
  await press(page, "Read as pitally, in any context");
  const toggle = page.getByRole("checkbox", { name: "Let any context use the free names" });
  assert.ok(await toggle.isChecked());

  await paste(page, "P = a(x).$k.x'<k>.0\nP");
  await shows(page, ".diagnostic", "as in its own tool");
  await settled(page);
  await shows(page, ".learnt", "k");
  await page.waitForFunction(() => location.hash);
  assert.equal(decodeLink(await page.evaluate(() => location.hash)).options.open, "auto");
  await page.getByRole("button", { name: /^Read as pifra, in any context/ }).click();
  await toggle.uncheck();
  await shows(page, ".openness", "The system is closed");
});

/** Takes the first enabled step whose words hold `text`. */
async function take(page, text) {
  const before = await page.locator(".trace .standing strong").textContent();
  await page.locator(".choices button", { hasText: text }).first().click();
  await page.locator(".trace .standing strong", { hasNotText: before }).waitFor();
}

/** Whether the first shape lies within the second, once both have come to rest. */
function liesIn(page, inner, outer) {
  return page.waitForFunction(
    ([text, name]) => {
      const shapes = [...document.querySelectorAll(".ambients svg > g")];
      const a = shapes.find((shape) => shape.textContent.includes(text))?.getBoundingClientRect();
      const b = shapes.find((shape) => shape.dataset.ambient === name)?.getBoundingClientRect();
      return a && b && a.left > b.left && a.right < b.right && a.top > b.top && a.bottom < b.bottom;
    },
    [inner, outer],
  );
}

test("an agent is stepped from site to site, with its counts beside the table", async (t) => {
  const source = model("places/roaming-agents.pi");
  const page = await visit(t, { source, options: { partition: "place" } });
  for (const text of ["7',7", "go site#1", "8',8", "13',13", /^Agent\(/, "map?"])
    await take(page, text);
  await liesIn(page, "go next", "port");
  await take(page, "go site#1");
  await liesIn(page, "seat?", "site#1");
  await page.locator('[data-ambient="site#1"] text').click();
  await shows(page, '.class[data-class="site"] [data-counter=x3]', /\)1/);
});

test("a molecule is stepped into an enzyme, with its counts beside the table", async (t) => {
  const page = await visit(t, { source: model("places/enzyme.pi") });
  assert.deepEqual(await verdictsOf(page), ["proved"]);
  for (const text of ["12',12", "14',14", /^Free\(/, /^Substrate\(/, "enters"])
    await take(page, text);
  await liesIn(page, "molecule", "enzyme");
  await page.locator('[data-ambient="enzyme"] text').click();
  await shows(page, '.class[data-class="enzyme in top"] [data-counter=xmolecule]', "[0, 1]1");
});
