// From a pasted term to an assertion of one's own.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button,
  chooseExample,
  downloaded,
  fire,
  paste,
  pointAt,
  press,
  settled,
  shows,
  sourceOf,
  verdictsOf,
  visit,
} from "./support.js";

const WIKIPEDIA = "(νx)(x̄⟨z⟩.0 | x(y).ȳ⟨x⟩.x(y).0) | z(v).v̄⟨v⟩.0";

const labelsOf = (page) =>
  page.locator(".inline-label").evaluateAll((all) => all.map(({ dataset }) => dataset.label));

async function keys(page, ...names) {
  for (const name of names) await page.keyboard.press(name);
}

test("a textbook term starts afresh, shows its labels, and gets assertions by clicks alone", async (t) => {
  const page = await visit(t);
  await fire(page, "12' 12", 0);
  await page.getByRole("slider", { name: "Iterate" }).fill("3");
  await paste(page, WIKIPEDIA);
  await shows(page, ".class", "the name x");
  await shows(page, ".stepper", "Every run");
  await shows(page, ".trace .standing", /^At the start\s+inside iterate \d+\s*$/);
  assert.deepEqual(await labelsOf(page), ["1", "2", "3", "4", "5", "6"]);
  assert.equal(await sourceOf(page), WIKIPEDIA);

  const offers = [".findings .assert", "[data-counter=x1] .assert", ".equalities .assert"];
  for (const [count, offer] of offers.entries()) {
    const place = page.locator(offer).first();
    await place.locator("xpath=..").hover();
    await place.click();
    await page.locator(".assertion").nth(count).waitFor();
    await settled(page);
  }
  assert.deepEqual(await verdictsOf(page), ["proved", "proved", "proved"]);
  assert.match(
    await sourceOf(page),
    /^\(νx\).*\n\nassert .*;\nassert .*x: x\[1\] <= 1;\nassert .* = .*;\n$/,
  );
  assert.equal(await page.locator(".cm-gutterElement.line-proved").count(), 3);
  await page.goBack();
  await shows(page, ".stepper", "Iterate 3 of");
});

test("assertions take what the tables print, and their verdicts stand in the gutter", async (t) => {
  const source =
    "(new a)(a![] | a![] | *a?[].a![]);\nassert a: 2·x₁ <= 2·born;\nassert a: y3,1 <= 0;";
  const page = await visit(t, { source });
  assert.deepEqual(await verdictsOf(page), ["proved", "violated"]);
  assert.equal(await page.locator(".line-proved").textContent(), "2");
  assert.equal(await page.locator(".line-violated").textContent(), "3");
});

test("an assertion stays on its point when an edit renumbers it, or a warning says it cannot", async (t) => {
  const source = "a![] | b![] | b?[];\nassert b: x[2] + y[3,2] <= 1;";
  const page = await visit(t, { source });
  await page.locator(".cm-content").click();
  await keys(page, "ControlOrMeta+Home");
  await page.keyboard.type("c", { delay: 300 });
  await page.keyboard.type("![].");
  await shows(page, ".cm-content", "x[3] + y[4,3]");
  await shows(page, ".notices", "2 is now 3");
  await settled(page);
  assert.deepEqual(await verdictsOf(page), ["proved"]);
  while ((await sourceOf(page)).startsWith("c")) await keys(page, "ControlOrMeta+z");
  await shows(page, ".cm-content", "x[2] + y[3,2]");

  await keys(
    page,
    "ControlOrMeta+Home",
    ...Array(7).fill("ArrowRight"),
    ...Array(7).fill("Shift+ArrowRight"),
    "Delete",
  );
  await shows(page, ".notices .problem", "Check line 2: point 2 was b![]");
  await keys(page, "ControlOrMeta+z");
  await page.locator(".notices .problem").waitFor({ state: "detached" });
  await shows(page, ".cm-content", source.replace("\n", ""));
});

test("pointing at the text tells what this iterate knows of it, and dead code is dimmed", async (t) => {
  const page = await visit(t, { source: "(new key)(a![key] | a?[got].got![] | never?[].late![])" });
  assert.equal((await page.locator(".dead").allTextContents()).join(""), "late![]");
  for (const [text, fact] of [
    ["late", "No thread ever gets here."],
    [
      "got!",
      /Point 3.* here in each class key.*Variable gotHolds a name created by key.In every run/,
    ],
    ["key)", /Name keyMay be held in got/],
  ]) {
    await pointAt(page, text);
    await shows(page, ".known", fact);
  }
  await page.getByRole("slider", { name: "Iterate" }).fill("1");
  await shows(page, ".unreached", "got");
  await page.locator(".cm-content").focus();
  await keys(page, "ControlOrMeta+Home", ...Array(29).fill("ArrowRight"), "ControlOrMeta+i");
  await shows(page, ".known", /No thread is here yet.*In iterate 1/);
});

test("the editor completes, matches brackets, comments, searches, indents and saves", async (t) => {
  const term = "(new mutex)(mutex![] | mutex?[])";
  const page = await visit(t, { source: term });
  const complete = async (typed, choice) => {
    await page.keyboard.type(typed);
    await page.getByRole("option", { name: choice }).first().waitFor();
    // For a moment after it opens, the list ignores clicks and keys that were meant for the text.
    await page.waitForTimeout(150);
    await page.getByRole("option", { name: choice }).first().click();
  };
  await page.locator(".cm-content").click();
  await keys(page, "ControlOrMeta+End");
  assert.deepEqual(await page.locator(".cm-matchingBracket").allTextContents(), ["(", ")"]);
  await keys(page, "Enter");
  await complete("ass", "assert name: outputs");
  await complete("mu", "mutex");
  await keys(page, "Escape", "End", "Enter");
  await complete("assert all: x[", "mutex?[]");
  await page.keyboard.type("] <= 1;");
  assert.equal(
    await sourceOf(page),
    `${term}\nassert mutex: outputs <= 1;\nassert all: x[2] <= 1;`,
  );

  await keys(page, "ControlOrMeta+/", "Tab");
  assert.match(await sourceOf(page), /\n {2}# assert all.*$/);
  await keys(page, "ControlOrMeta+f");
  await page.keyboard.type("mutex");
  await page.locator(".cm-searchMatch").nth(3).waitFor();
  const file = await downloaded(page, () => keys(page, "ControlOrMeta+s"));
  assert.deepEqual(file, { name: "model.pi", text: await sourceOf(page) });
});

test("opening a model is an undo step of its own", async (t) => {
  const page = await visit(t, { source: "a![]" });
  await page.locator(".cm-content").click();
  await page.keyboard.type(" | b![]");
  await chooseExample(page, "Semaphore");
  await shows(page, ".cm-content", "2-semaphore");
  const opened = await sourceOf(page);
  await page.locator(".cm-content").focus();
  await page.keyboard.type("#");
  await keys(page, "ControlOrMeta+z");
  assert.equal(await sourceOf(page), opened);
  await keys(page, "ControlOrMeta+z");
  assert.equal(await sourceOf(page), "a![] | b![]");
});

test("settings take grouped digits, forget bad values, and take the blame for a bad key", async (t) => {
  const page = await visit(t);
  await press(page, "Settings");
  const field = (name) => page.getByRole("textbox", { name });
  const enter = async (name, text) => {
    await field(name).fill(text);
    await field(name).press("Enter");
  };
  await enter("Search budget", "100,000");
  await button(page, "Settings (1)").waitFor();
  assert.equal(await field("Search budget").inputValue(), "100000");
  await enter("Widening delay", "soon");
  await shows(page, ".settings [role=alert]", "whole number");
  await enter("Keys of your own", "channel, 99 by q");
  await shows(page, ".analysis .bad-setting", "99");
  await shows(page, ".verdicts", "Fix the setting");
  assert.equal(await page.locator(".diagnostic").count(), 0);
  await press(page, "Restore the defaults");
  await settled(page);
  assert.equal(await field("Widening delay").inputValue(), "");
  assert.equal(await page.locator("[role=alert]").count(), 0);
});
