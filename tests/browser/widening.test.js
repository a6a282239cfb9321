import assert from "node:assert/strict";
import { test } from "node:test";
import { Analysis } from "../../pkg/index.js";
import { gallery, linkTo, model, press, settled, shows, visit } from "./support.js";

const memory = model("paper/shared-memory.pi");

test("with every detail, each iterate opens with all that changed in it, old beside new, and the steps that did it", async (t) => {
  const analysis = new Analysis(memory);
  const page = await visit(t, { source: memory, iterate: 1, view: "folds=1every+detail" });
  const count = (selector) => page.locator(`.body > .changes ${selector}`).count();
  for (let index = 2; index < analysis.report().iterates - 1; index++) {
    await press(page, "Next iterate");
    await shows(page, ".stepper", `Iterate ${index} of`);
    const { classes, environments } = analysis.iterate(index);
    const [rows, changed] = [classes.flatMap((table) => table.rows), (one) => one.changed];
    const expected = {
      "tr.widened": rows.filter((row) => row.widening),
      ".before": rows.filter((row) => row.before),
      ".equalities .changed": classes.flatMap((table) => table.equalities).filter(changed),
      ".equalities del": classes.flatMap((table) => table.former),
      ".class:has(.cause)": classes.filter(changed),
      ".environment:has(.cause)": environments.filter(changed),
      ".environment:has(del, ins)": environments.filter((one) => one.before),
    };
    for (const [selector, items] of Object.entries(expected)) {
      assert.equal(await count(selector), items.length, `${selector} in iterate ${index}`);
    }
    assert.doesNotMatch(await page.locator(".stepper").textContent(), /\b0 class|Nothing/);
  }
  await page.locator(".changes .cause").first().click();
  await page.locator(".abstract-step .cases").waitFor();
});

const interval = ({ low, high }) => (high === null ? `[${low}, ∞)` : `[${low}, ${high}]`);

/** In the page: scrolls away, presses ∇›, and tells what is then drawn and what is out of view. */
async function visitStops(iterates) {
  const find = (selector) => document.querySelector(selector);
  const isInView = (part) => {
    const own = find(`.widening ${part}`).getBoundingClientRect();
    const pane = find(".analysis > .body").getBoundingClientRect();
    const bottom = Math.min(pane.bottom, innerHeight);
    return own.height > 0 && own.top >= pane.top && own.bottom <= bottom && own.right <= pane.right;
  };
  const stops = [];
  for (const index of iterates) {
    find(".analysis > .body").scrollTo(0, 1e6);
    find(".to-widening").click();
    const deadline = performance.now() + 30_000;
    while (
      !find(".stepper").textContent.includes(`Iterate ${index} of`) ||
      !find(".widening .cause")
    ) {
      if (performance.now() > deadline) throw new Error(`iterate ${index} shows no widening`);
      await new Promise((next) => setTimeout(next));
    }
    const bounds = [...document.querySelectorAll(".widening .bounds")].slice(0, 3);
    stops.push({
      index,
      heading: find(".widening h3").textContent,
      bounds: bounds.map((one) => one.textContent).join(),
      outOfView: ["h3", ".number-line", ".causes li"].filter((part) => !isInView(part)),
    });
  }
  return stops;
}

test("at 1280 × 720, each stop of each model of the gallery has what was widened in view", async (t) => {
  const page = await visit(t, null, { viewport: { width: 1280, height: 720 } });
  let count = 0;
  for (const path of gallery()) {
    // The search has no bearing on the iterates.
    const [source, options] = [model(path), { searchBudget: 1 }];
    const analysis = new Analysis(source, options);
    await page.goto(linkTo({ source, options, title: path, view: "iterateTab=steps" }));
    await shows(page, ".caption", path);
    await settled(page);
    const stops = await page.evaluate(visitStops, analysis.report().widenings);
    for (const { index, heading, bounds, outOfView } of stops) {
      const isDrawn = ({ title, rows }) =>
        rows.some(
          ({ counter, widening }) =>
            widening &&
            heading.startsWith(`Widened ${counter} in ${title}`) &&
            [widening.old, widening.joined, widening.widened].map(interval).join() === bounds,
        );
      assert.ok(analysis.iterate(index).classes.some(isDrawn), `${path}, iterate ${index}`);
      assert.deepEqual(outOfView, [], `${path}, iterate ${index}`);
    }
    count += stops.length;
    analysis.free();
  }
  t.diagnostic(`${count} stops`);
  assert.ok(count > 100);
});

test("a widening names the steps that raised its counter, its thresholds, and the other bounds", async (t) => {
  const source = model("paper/semaphore.pi");
  const page = await visit(t, { source, iterate: 4, options: { thresholds: [1, 4] } });
  await shows(page, ".widening", /x5 in a.*widened \[0, 4\].*next threshold, 4/);
  await shows(page, ".widening .causes", "*a?[] receives a![]");
  // Step 4,5 also enlarges the class, but it takes a thread from point 5 for the one that it adds.
  assert.deepEqual(await page.locator(".widening .cause").allTextContents(), ["4,2", "4,3"]);
  assert.deepEqual(await page.locator(".axis .stop").allTextContents(), ["1", "4"]);
  await press(page, "y1',1'' in rec_1");
  await page.waitForFunction(() => location.hash);
  await page.reload();
  await shows(page, ".widening h3", "How often a copy of a![]… starts");
});

test("the slider and the overview mark each widening, and a button goes from one to the next", async (t) => {
  const source = model("paper/semaphore.pi");
  const { widenings } = new Analysis(source).report();
  const page = await visit(t, { source });
  assert.equal(await page.locator(".widenings span").count(), widenings.length);
  for (const index of [...widenings, widenings[0]]) {
    await press(page, "Next widening");
    await shows(page, ".stepper", new RegExp(`Iterate ${index} of.*widened`));
  }
  await press(page, "Overview");
  const table = page.locator('.overview [data-class="a"]');
  await table.locator('[data-counter="y4,5"] .widened', { hasText: "∇∞" }).waitFor();
  await table.locator('[data-counter="x5"] .widened', { hasText: "∇2" }).waitFor();
  await press(table, "Iterate 2");
  await shows(page, ".stepper", "Iterate 2 of");
});

test("a step's cases can be read whole", async (t) => {
  const page = await visit(t, { source: memory, view: "iterateTab=steps&step=5,10" });
  await page.getByRole("checkbox", { name: "Whole cases" }).check();
  await shows(page, ".whole", "kept{x5, x10, +x6} ↦ cell{+x7} ↦ return");
  assert.equal(await page.locator(".whole").count(), 1);
});
