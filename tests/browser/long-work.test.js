import assert from "node:assert/strict";
import { test } from "node:test";
import { Analysis } from "../../pkg/index.js";
import {
  fire,
  linkTo,
  model,
  newProfile,
  openTab,
  paste,
  press,
  settled,
  shows,
  slideTo,
  sourceOf,
  verdictsOf,
  visit,
} from "./support.js";

const ENDLESS = 999_999_999;
const semaphore = model("paper/semaphore.pi");

/** Does something, and waits for it to end a worker. */
async function endsWorker(page, action) {
  const ended = Promise.race(
    page.workers().map((worker) => new Promise((done) => worker.on("close", done))),
  );
  await action();
  await ended;
}

test("a long analysis shows progress, marks old results, and really stops", async (t) => {
  const page = await visit(t);
  await page.goto(
    linkTo({ source: semaphore, options: { widening: false, maxIterates: ENDLESS } }),
  );
  await shows(page, ".activity", /Analysing by .*\d+ iterates/);
  await shows(page, ".analysis .stale-mark", "Out of date");
  await endsWorker(page, () => press(page, "Stop"));
  await shows(page, ".verdicts", "The analysis was stopped");
  await page.getByRole("button", { name: /^Settings/ }).click();
  await press(page, "Restore the defaults");
  await settled(page);
  assert.deepEqual(await verdictsOf(page), ["proved"]);
});

test("a verdict shows while the analysis goes on, and leaves with its model", async (t) => {
  const page = await visit(t);
  const source = "*(new a)(a![] | *a?[].a![]) | b![] | b?[].c!^c[]; assert reachable c;";
  const options = { widening: false, maxIterates: ENDLESS, extraMethods: true };
  const endless = `${source} assert a: outputs <= 1;`;
  await page.goto(linkTo({ source: endless, options }));
  await shows(page, ".early", /proved\s*assert reachable c/);
  await page.goto(linkTo({ source: semaphore }));
  await settled(page);
  assert.equal(await page.locator(".early").count(), 0);
});

test("the trace works during a search, which Stop or an edit ends", async (t) => {
  const options = { partition: "nothing", searchBudget: ENDLESS };
  const page = await openTab(
    await newProfile(t),
    linkTo({ source: model("paper/shared-memory.pi"), options }),
  );
  await shows(page, ".activity", "Looking for a run that breaks");
  await fire(page, "12' 12", 0);
  await endsWorker(page, () => press(page, "Stop"));
  await shows(page, ".verdicts", "The search for a violating run was stopped");
  assert.ok((await verdictsOf(page)).includes("unknown"));
  await fire(page, "1 13", 1);

  await press(page, "Try again");
  await shows(page, ".activity", "Looking for a run that breaks");
  await endsWorker(page, () => paste(page, "(new a) a![]"));
  await settled(page);
});

test("results are marked as out of date while the text has an error", async (t) => {
  const page = await visit(t);
  await paste(page, "(new a");
  await page.locator(".diagnostic.error").first().waitFor();
  for (const pane of [".verdicts", ".analysis", ".trace"]) await shows(page, pane, "Out of date");
});

test("after the engine traps, it restarts without a reload and the text is still there", async (t) => {
  const page = await visit(t);
  // A panic and a lack of memory both reach JavaScript as this error, from inside a call.
  await page.workers()[0].evaluate(() => {
    Performance.prototype.now = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await paste(page, semaphore);
  await shows(page, ".verdicts", "The analysis failed");
  assert.equal(await sourceOf(page), semaphore);
  await press(page, "Try again");
  await settled(page);
  assert.deepEqual(await verdictsOf(page), ["proved"]);
});

test("200 classes and 1,000 steps make a small page, and stepping analyses nothing", async (t) => {
  const source = Array.from(
    { length: 200 },
    (_, n) => `(new a${n})(a${n}![] | *a${n}?[].a${n}![])`,
  ).join("\n| ");
  const run = new Analysis(source).start();
  for (let step = 0; step < 1000; step++) run.fireRandom(1);
  const profile = await newProfile(t);
  await profile.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    window.asked = [];
    Worker.prototype.postMessage = function (message) {
      const { method, parameters = [] } = message;
      const index = { iterate: parameters[0], configuration: parameters[1] }[method];
      if (method) window.asked.push(index === undefined ? method : `${method} ${index}`);
      post.call(this, message);
    };
  });
  const trace = run.configuration().trace.map(({ id }) => id);
  const page = await openTab(profile, linkTo({ source, trace }));
  await settled(page);
  await shows(page, ".trace .standing", "After 1,000 steps");
  const last = Number(await page.getByRole("slider", { name: "Iterate" }).inputValue());
  const asked = async (...expected) => {
    await page.waitForFunction((count) => window.asked.length >= count, expected.length);
    assert.deepEqual(await page.evaluate(() => window.asked.splice(0)), expected);
  };
  const frames = (...indices) => indices.flatMap((at) => [`iterate ${at}`, `configuration ${at}`]);
  const after = async (name, result) => {
    await (name === "Random step" ? press : slideTo)(page, name);
    await shows(page, ".trace .standing", result);
  };
  // The iterates next to the one on show are fetched ahead, and none is fetched twice.
  await page.waitForFunction((at) => window.asked.includes(`configuration ${at}`), last - 1);
  await page.evaluate(() => window.asked.splice(0));
  await after("Home", "outside");
  await asked(...frames(0, 1));
  await after("End", "inside");
  await after("Home", "outside");
  await asked();
  await after("Random step", /After 1,001 steps outside/);
  await asked("extend", "configuration 1");
  await after("End", /1,001 steps inside/);
  await asked(`configuration ${last}`, `configuration ${last - 1}`);
  assert.ok((await page.locator("*").count()) < 3000);
  // The cards that are out of sight follow the others.
  await page.getByRole("slider", { name: "Iterate" }).fill("3");
  await shows(page, ".stepper", "Iterate 3 of");
  await page.locator(".changes .class:has(.cause)").nth(19).waitFor();
  assert.ok(await page.evaluate(() => window.find("the threads on the name a18")));
  await page.getByRole("searchbox", { name: "Find a class" }).fill("a199");
  await shows(page, ".class", "a199");
});
