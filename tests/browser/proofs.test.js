// The methods beside the paper's: their proofs, their runs and the advice on `unknown`.

import assert from "node:assert/strict";
import { test } from "node:test";
import { verify } from "../../pkg/index.js";
import {
  downloaded,
  linkTo,
  model,
  paste,
  press,
  settled,
  shows,
  verdictsOf,
  visit,
} from "./support.js";

const peterson = model("beyond/peterson.pi");

test("Peterson's algorithm is proved and explained, and its flawed twin loads a run", async (t) => {
  const page = await visit(t);
  await paste(page, peterson);
  await shows(page, ".assertion[data-verdict=proved]", "by its states");
  await press(page, "Why?");
  await shows(page, ".net-states", "All 32 states");
  const headings = await page.locator(".net-states th").allTextContents();
  assert.deepEqual(headings, ["P1", "P2", "b1", "b2", "k", "Sum"]);
  await shows(page, ".carrying", "While P1 is not at its start, b1 is at Bt.");
  const clipped = (table) => table.scrollWidth - table.clientWidth;
  await press(page.locator(".explanation"), "Show 20 more of 26");
  assert.equal(await page.locator(".net-states").evaluate(clipped), 0);
  await shows(page, ".explanation", "is at most 2");

  const certificate = await downloaded(page, () => press(page, "Save the certificate"));
  assert.deepEqual(verify(peterson, certificate.text)[0].fault, null);
  const net = await downloaded(page, () => press(page, "Save the net (PNML)"));
  const places = await page.evaluate(
    (text) => new DOMParser().parseFromString(text, "text/xml").querySelectorAll("place").length,
    net.text,
  );
  assert.ok(places > 20);

  await paste(page, model("faulty/swapped-peterson.pi"));
  await shows(page, ".assertion[data-verdict=violated]", "Load the run");
  await settled(page);
  await press(page, "Load the run");
  await shows(page, ".trace .standing", /After \d\d steps/);
  await page.locator(".callout.breach").waitFor();
});

test("a weighted sum and patterns are shown with the places that they speak of", async (t) => {
  const page = await visit(t, null);
  for (const [name, constraint, place] of [
    ["many-locks", "outputs + unlit", "Lock(acq★, rel★)"],
    ["ready-flag", "never", "once![]"],
  ]) {
    await page.goto(linkTo({ source: model(`beyond/${name}.pi`), view: "why=0" }));
    await shows(page, ".reasons", constraint);
    await shows(page, ".places", place);
  }
});

test("the advice on an unknown assertion is a button that decides it", async (t) => {
  const page = await visit(t, { source: peterson, options: { partition: "channel" } });
  assert.deepEqual(await verdictsOf(page), ["unknown"]);
  await press(page, "Where precision was lost");
  await shows(page, ".losses", "Line");
  await press(page, "Turn the extra methods on");
  await shows(page, ".assertion[data-verdict=proved]", "by its states");
});

test("a verdict shows while another assertion is still being searched", async (t) => {
  const endless = `def Make(c) = (new k) *c![k]; def A(c) = (new m)(Make(m) | *m?[k].c![k]);
    def B(c) = (new n)(A(n) | *n?[k].c![k]);
    *(new c, d)(B(c) | B(d) | c?[x].d?[y].(x![] | y?[].tau^bad));
    assert unreachable bad; assert all: outputs <= 2`;
  const page = await visit(t, { source: "0", options: { searchBudget: 100_000_000 } });
  await page.getByRole("textbox", { name: "Model" }).fill(endless);
  await shows(page, ".assertion[data-verdict=violated]", "outputs");
  await page.locator(".activity").waitFor();
  assert.deepEqual(await verdictsOf(page), ["unknown", "violated"]);
});

test("a row that has lost its bound leads to the proof or the partition that has it", async (t) => {
  const term = "(new lock, work)(lock![] | *lock?[].work![] | *work?[].lock![]);";
  const options = { partition: "channel", extraMethods: true };
  const page = await visit(t, { source: `${term} assert work: outputs <= 1`, options });
  await shows(page, '[data-class="work"] .counters', "[0, ∞)");
  await shows(page, '[data-class="work"] .tighter', "In fact at most 1");
  await press(page, "see the proof");
  await page.locator(".assertion .reasons").waitFor();

  const claims = "assert work: x[4] <= 1; assert instance of work: x[3] <= x[5] + 1";
  await page.goto(linkTo({ source: `${term} ${claims}` }));
  await press(page, "see the tables by instance");
  await shows(page, '[data-class="top level"] [data-counter=x3]', "[0, 1]");
});
