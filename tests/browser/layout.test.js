import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button,
  chooseExample,
  fromMenu,
  goTo,
  isInView,
  model,
  newProfile,
  openTab,
  press,
  settled,
  shows,
  visit,
} from "./support.js";

const unfolded = (page) => page.locator(".pane:not(.folded) h2").allTextContents();

test("panes are resized by the pointer or the keyboard, keep their size, and can have the window", async (t) => {
  const page = await visit(t);
  const box = (pane) => page.locator(`.pane.${pane}`).boundingBox();
  const grown = async (pane, side, by, action) => {
    const before = (await box(pane))[side];
    await action();
    const growth = (await box(pane))[side] - before;
    assert.ok(Math.abs(growth - by) < 3, `${pane} grew by ${growth}`);
  };
  const bar = (name) => page.getByRole("separator", { name });
  await grown("source", "width", -100, async () => {
    const { x, y, width } = await bar("Width of Source").boundingBox();
    await page.mouse.move(x + width / 2, y + 200);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 - 100, y + 200, { steps: 4 });
    await page.mouse.up();
  });
  await grown("trace", "width", 24, () => bar("Width of Trace").press("ArrowLeft"));
  await grown("verdicts", "height", 24, () => bar("Height of Verdicts").press("ArrowUp"));
  await shows(page, ".stepper", "Every run");
  await grown("source", "width", 0, async () => {
    await page.reload();
    await settled(page);
  });
  for (const name of ["Source", "Verdicts", "Analysis", "Trace"]) {
    await fromMenu(page, "View", `Only ${name}`);
    const { width, height } = await box(name.toLowerCase());
    assert.ok(width > 1280 && height > 770, name);
    assert.deepEqual(await unfolded(page), [name]);
    await fromMenu(page, "View", "All the panes");
  }
});

test("at 1024 × 768 the first table and the run are on the first screen", async (t) => {
  const page = await visit(t, undefined, { viewport: { width: 1024, height: 768 } });
  for (const part of [".class .equalities", ".enabled", ".assertion >> nth=3"]) {
    const { y, height } = await page.locator(part).boundingBox();
    assert.ok(y + height <= 768, part);
  }
});

test("a notice covers no control", async (t) => {
  for (const width of [1440, 360]) {
    const page = await visit(t, undefined, { viewport: { width, height: 740 } });
    await chooseExample(page, "Semaphore");
    const covered = await page.locator(".notices .notice").evaluate((notice) => {
      const own = notice.getBoundingClientRect();
      return [...document.querySelectorAll("button, select, input, .editor")]
        .filter((control) => !notice.contains(control))
        .map((control) => control.getBoundingClientRect())
        .filter(
          (box) =>
            box.left < own.right &&
            own.left < box.right &&
            box.top < own.bottom &&
            own.top < box.bottom,
        ).length;
    });
    assert.equal(covered, 0);
  }
});

test("a pane folds and gives up its room, and a link keeps that", async (t) => {
  const page = await visit(t);
  const width = async () => (await page.locator(".pane.trace").boundingBox()).width;
  const before = await width();
  await press(page, "Fold Analysis");
  await press(page, "Fold Verdicts");
  await page.locator(".verdicts").getByRole("img", { name: "proved" }).waitFor();
  assert.ok((await width()) > 1.8 * before);
  await page.waitForFunction(() => location.hash);
  const other = await openTab(await newProfile(t), page.url());
  assert.deepEqual(await unfolded(other), ["Source", "Trace"]);
  await press(other, "Fold Source");
  assert.equal(await button(other, "Fold Trace").count(), 0);
  await press(other, "Unfold Analysis");
  assert.deepEqual(await unfolded(other), ["Analysis", "Trace"]);

  const released = await visit(t, { source: "a![]", view: "maximised=analysis" });
  assert.deepEqual(await unfolded(released), ["Analysis"]);
});

test("a projector has large type and two panes, for the next example too", async (t) => {
  const page = await visit(t, undefined, { viewport: { width: 1280, height: 720 } });
  await fromMenu(page, "View", "Projector layout");
  assert.deepEqual(await unfolded(page), ["Source", "Analysis"]);
  await press(page, "Unfold Trace");
  await chooseExample(page, "Semaphore");
  await page.reload();
  await settled(page);
  assert.deepEqual(await unfolded(page), ["Source", "Trace"]);
  const size = await page.evaluate(() => getComputedStyle(document.body).fontSize);
  assert.ok(Number.parseFloat(size) > 21, size);
});

test("at 1280 × 720, a loaded run shows all of Lowe's attack", async (t) => {
  const link = { source: model("faulty/needham-schroeder.pi") };
  const page = await visit(t, link, { viewport: { width: 1280, height: 720 } });
  await button(page, "Load the run").first().click();
  await page.locator(".event.broken").first().waitFor();
  assert.equal(await page.locator(".event.wire").count(), 7);
  for (const part of await page.locator(".event, .lifeline").all()) assert.ok(await isInView(part));
});

test("a phone shows one pane at a time, and the page does not scroll", async (t) => {
  const page = await visit(t, undefined, { viewport: { width: 390, height: 780 } });
  for (const name of ["Source", "Trace", "Verdicts", "Analysis"]) {
    await goTo(page, name);
    assert.deepEqual(await page.locator(".pane:visible h2").allTextContents(), [name]);
    assert.ok(await isInView(page.getByRole("navigation", { name: "Panes" })));
    assert.equal(await page.evaluate(() => document.documentElement.scrollHeight), 780);
  }
});
