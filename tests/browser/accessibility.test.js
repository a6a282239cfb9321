import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import {
  chooseExample,
  clickOn,
  fire,
  fromMenu,
  goTo,
  linkTo,
  model,
  paste,
  press,
  settled,
  shows,
  slideTo,
  visit,
} from "./support.js";

const FINITE = "a![] | a?[].b![] | c?[].c![];\nassert unreachable 3";
const STUCK = "Sys = (a.b.0 | 'b.'a.0) \\ {a, b};";

/** In light and in dark. Only the colours differ, so the second pass has only the rules on them. */
async function audit(page, state) {
  for (const [colorScheme, only] of [
    ["light"],
    ["dark", { runOnly: ["color-contrast", "link-in-text-block"] }],
  ]) {
    await page.emulateMedia({ colorScheme });
    const options = { resultTypes: ["violations"], ...only };
    const found = await page.evaluate(async (options) => {
      const { violations } = await window.axe.run(options);
      return violations.flatMap(({ id, nodes }) =>
        nodes.map(({ target, failureSummary }) => `${id} ${target} ${failureSummary}`),
      );
    }, options);
    assert.deepEqual(found, [], `${state}, ${colorScheme}`);
  }
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  assert.ok(overflow <= 0, `${state} scrolls sideways`);
}

for (const width of [1440, 360]) {
  test(`axe finds nothing: light and dark, ${width} px`, async (t) => {
    const page = await visit(t, null, { viewport: { width, height: 900 } });
    await page.evaluate(axe.source);
    await page.getByRole("button", { name: /^Read as/ }).click();
    await audit(page, "a first visit");
    await fromMenu(page, "View", "Projector layout");
    await goTo(page, "Analysis");
    await press(page, "Next widening");
    await page.locator(".widening .cause").first().waitFor();
    await audit(page, "a widening, on a projector");

    await page.goto(linkTo({ source: model("paper/shared-memory.pi") }));
    await fire(page, "12' 12", 0);
    await fire(page, "1 13", 1);
    await audit(page, "the threads");
    await goTo(page, "Verdicts");
    await page.getByRole("button", { name: "Why?" }).first().click();
    await audit(page, "a proof");
    await goTo(page, "Analysis");
    await press(page, "x2: plot across the iterates");
    await page.locator(".plot").waitFor();
    await page.getByRole("slider").fill("2");
    await shows(page, ".stepper", "Iterate 2 of");
    await audit(page, "tables and threads");

    await slideTo(page, "End");
    await press(page, "Settings");
    await press(page, "Environments");
    await audit(page, "settings and environments");
    await goTo(page, "Trace");
    await press(page, "History");
    await audit(page, "the history");

    await chooseExample(page, "Lost lock");
    await goTo(page, "Verdicts");
    await press(page, "Load the run");
    await page.locator(".chart").waitFor();
    await audit(page, "a violation and its chart");
    await goTo(page, "Analysis");
    await press(page, "Steps");
    await page.locator(".abstract-step button").first().click();
    await audit(page, "cases");
    await goTo(page, "Trace");
    await press(page, "Diagram");
    await page.locator(".diagram").waitFor();
    await audit(page, "the diagram");

    await page.goto(
      linkTo({ source: FINITE, view: "iterateTab=overview&configurationTab=states" }),
    );
    await goTo(page, "Trace");
    await page.locator(".state.violating").waitFor();
    await audit(page, "the overview, the states, labels and dead code");
    await press(page, "Term");
    await fire(page, "2 1", 0);
    await fromMenu(page, "File", "Make a tour…");
    await press(page, "Add the current view");
    await audit(page, "the making of a tour");
    await page.keyboard.press("Escape");

    await page.goto(linkTo({ source: STUCK, view: "folds=1reading" }));
    await page.locator(".as-read .piece").first().waitFor();
    await clickOn(page, "a.b");
    await page.locator(".questions").waitFor();
    await audit(page, "what was read, and the questions");
    await goTo(page, "Verdicts");
    await press(page.locator(".lead").first(), "Show how");
    await page.locator(".waiting").first().waitFor();
    await audit(page, "who waits for whom");

    await page.goto(
      linkTo({ source: model("classic/bounded-buffer.pi"), view: "partition=channel" }),
    );
    await goTo(page, "Analysis");
    await page.locator(".offer").waitFor();
    await audit(page, "tables that were kept, and the offer of others");

    for (const dialog of ["Share", "Lessons"]) {
      await press(page, dialog);
      await audit(page, dialog);
      if (dialog === "Share") await page.keyboard.press("Escape");
    }
    await page.locator(".card").first().click();
    await settled(page);
    await paste(page, "(new a");
    await page.locator(".diagnostic.error").waitFor();
    await page.locator(".trace .stale-mark").waitFor({ state: "attached" });
    await audit(page, "a lesson, an error and old results");
  });
}

test("the keyboard leaves the editor, steps, and fires", async (t) => {
  const page = await visit(t);
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 150; presses++) {
      await page.keyboard.press("Tab");
      if (await page.locator(`${selector}:focus`).count()) return;
    }
    assert.fail(`Tab never reached ${selector}`);
  };
  await tabTo(".cm-content");
  await page.keyboard.press("Escape");
  await tabTo(".claim button");
  await page.keyboard.press("ArrowLeft");
  await shows(page, ".stepper [role=status]", "Not a fixpoint");
  await tabTo(".choices button");
  await page.locator(".pointed").first().waitFor();
  await page.keyboard.press("Enter");
  await shows(page, ".trace [role=status]", "After 1 step");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(".choices button:focus").count(), 1);
});

test("any pane is five presses from the top of the page, and F6 goes from pane to pane", async (t) => {
  const page = await visit(t, null);
  const focused = (pane) => page.locator(`.pane.${pane}:focus:not(.folded)`).waitFor();
  for (const key of ["Tab", "Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await focused("trace");
  for (const pane of ["source", "verdicts", "analysis"]) {
    await page.keyboard.press("F6");
    await focused(pane);
  }
  await page.getByRole("textbox", { name: "Model" }).press("Shift+F6");
  await focused("trace");
});

test("the chosen theme outlasts a reload", async (t) => {
  const page = await visit(t);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await fromMenu(page, "View", "Switch between light and dark");
  await page.reload();
  await settled(page);
  assert.notEqual(await background(), light);
});
