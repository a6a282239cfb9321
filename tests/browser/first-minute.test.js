import assert from "node:assert/strict";
import { test } from "node:test";
import { fire, model, press, settled, shows, sourceOf, verdictsOf, visit } from "./support.js";

/** In the page: all that can be pressed, dragged or typed in, and is in the window. */
function controlsInView() {
  const all = document.querySelectorAll(
    "a, button, select, input, textarea, summary, [tabindex='0']",
  );
  return [...all].filter((control) => {
    const { top, bottom } = control.getBoundingClientRect();
    return control.checkVisibility({ visibilityProperty: true }) && bottom > 0 && top < innerHeight;
  }).length;
}

test("a first visit has four lines, at most 35 controls, and a widening one press away", async (t) => {
  const page = await visit(t, null);
  assert.equal((await sourceOf(page)).split("\n").length, 4);
  assert.deepEqual(await verdictsOf(page), ["proved"]);
  const controls = await page.evaluate(controlsInView);
  t.diagnostic(`${controls} controls`);
  assert.ok(controls <= 35, `${controls} controls`);
  assert.equal(await page.getByRole("button", { name: /Settings \(/ }).count(), 0);
  await press(page, "Next widening");
  await shows(page, ".widening", /joined \[0, 2\]widened \[0, ∞\)tightened \[0, 2\]/);
});

test("its two ways on are one's own term and the first lesson", async (t) => {
  const page = await visit(t, null);
  await press(page, "Paste your own term");
  await page.keyboard.insertText("(νx)(x<y>.0 | x(z).0)");
  await shows(page, ".choices", "x(z) receives x<y> 2,1");
  assert.equal(await page.locator(".welcome").count(), 0);
  await page.goBack();
  await shows(page, ".verdicts:not(.stale)", "token: outputs");
  await press(page, "Start the first lesson");
  await shows(page, ".lesson h2", "A first term 1 of");
});

test("the encoding of *P, history counters and identities show only when asked for", async (t) => {
  const page = await visit(t, { source: model("paper/semaphore.pi"), iterate: 3 });
  await shows(page, ".choices", "a new copy of a![]… starts 1',1");
  await fire(page, "1' 1", 0);
  await settled(page);
  const seen = async () => {
    await press(page, "Classes");
    const classes = await page.locator("main").innerText();
    await press(page, "Environments");
    const text = classes + (await page.locator(".analysis").innerText());
    return [/rec_1/, /replicator/, /y4,2/, /a ∈ \{a\}/, /rec_1 ↦ rec_1/].map((part) =>
      part.test(text),
    );
  };
  assert.deepEqual(await seen(), Array(5).fill(false));
  await press(page.locator(".analysis"), "Show every detail");
  assert.deepEqual(await seen(), Array(5).fill(true));
});

test("CCS is open as in its own tool, even if it is typed into an empty page", async (t) => {
  const page = await visit(t, null);
  await press(page, "Paste your own term");
  await page.keyboard.type("Shop = coin.'tea.Shop;");
  await shows(page, ".reading", /CCS.*in any context/);
  await shows(page, ".choices", "Shop is called");
});

test("a proof that holds only because nothing happens says so on its badge", async (t) => {
  const page = await visit(t, { source: "go?[].(a![] | a![]);\nassert a: outputs <= 1" });
  await shows(page, ".assertion .badge", "proved, but…");
  await page.locator(".caveat button").first().click();
  await page.locator(".cm-content:focus").waitFor();
});
