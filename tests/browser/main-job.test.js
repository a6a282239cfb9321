import assert from "node:assert/strict";
import { test } from "node:test";
import {
  chooseExample,
  clickOn,
  fire,
  fromMenu,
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

const LOCK = `*^1 (new key)(key!^2[] | *key?^3[].key!^5[]);
assert key: outputs <= 1`;

test("the shared memory opens with its proof in view", async (t) => {
  const page = await visit(t);
  assert.deepEqual(await verdictsOf(page), Array(4).fill("proved"));
  await shows(page, ".stepper", "Fixpoint");
  const equality = page.locator(".class[data-class=cell] .formula", {
    hasText: "x2 + x6 + x10 = y1,13",
  });
  for (const part of [
    equality,
    page.locator(".assertion").last(),
    page.locator(".thread").last(),
  ]) {
    const { y, height } = await part.boundingBox();
    assert.ok(y + height <= 900);
  }
  await page.locator(".class[data-class=cell] [data-counter=x6]").hover();
  await shows(page, ".cm-content", "cell!^6[val]");
  assert.equal((await page.locator(".pointed").allTextContents()).join(""), "cell!^6[val]");
  await page.getByRole("button", { name: "Why?" }).nth(2).click();
  await shows(page, ".reasons", "In each such class");
  await press(page.locator(".trace"), "marker");
  await shows(page, ".definition", "tells copies of a thread apart");
});

test("paste, step to the fixpoint, run, and find the same state behind the link", async (t) => {
  const page = await visit(t);
  await paste(page, LOCK);
  await settled(page);
  await slideTo(page, "Home");
  for (let index = 0; ; index++) {
    await shows(page, ".stepper", `Iterate ${index} of`);
    if (await page.getByText("Fixpoint", { exact: true }).count()) break;
    await shows(page, ".stepper", "Not a fixpoint");
    await page.keyboard.press("ArrowRight");
  }
  assert.equal(
    await page.locator(".class[data-class=key] [data-counter=x5] .interval").textContent(),
    "[0, 1]",
  );
  await fire(page, "1' 1", 0);
  await fire(page, "3 2", 1);
  await shows(page, ".trace .standing", "inside iterate");
  await page.getByRole("slider", { name: "Iterate" }).fill("2");
  await shows(page, ".trace .standing", "outside iterate 2");
  await shows(page, ".class[data-class=key] .count.broken", "1");

  await press(page, "Share");
  await press(page, "Copy link");
  await shows(page, "dialog", "Copied.");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const other = await openTab(await newProfile(t), link);
  await settled(other);
  assert.equal(await sourceOf(other), LOCK);
  for (const pane of [".verdicts", ".analysis", ".trace"]) {
    assert.equal(await other.locator(pane).textContent(), await page.locator(pane).textContent());
  }
});

test("play runs through the iterates and stops at the fixpoint", async (t) => {
  const page = await visit(t, { source: model("paper/semaphore.pi") });
  await press(page, "Play the iterates");
  await shows(page, ".stepper", "Not a fixpoint");
  await page.getByText("Fixpoint", { exact: true }).waitFor();
  await page.getByRole("button", { name: "Play the iterates" }).waitFor();
});

test("the partition and the domain change the verdicts of the linked list", async (t) => {
  const page = await visit(t, {
    source: model("paper/linked-list.pi"),
    options: { searchBudget: 200 },
  });
  const after = async (label, value) => {
    await page.getByRole("combobox", { name: label }).selectOption(value);
    await settled(page);
    return verdictsOf(page);
  };
  assert.deepEqual(await verdictsOf(page), ["proved", "proved", "proved"]);
  assert.equal((await after("Partition", "channel"))[2], "unknown");
  assert.deepEqual(await after("Partition", "holder"), ["proved", "proved", "proved"]);
  await page.getByRole("button", { name: /^Settings/ }).click();
  assert.deepEqual(await after("Names", "labels"), ["unknown", "unknown", "unknown"]);
});

test("a violating run loads into the trace, and can be undone", async (t) => {
  const page = await visit(t);
  await chooseExample(page, "Leaking semaphore");
  await press(page, "Load the run");
  await shows(page, ".trace .breach", "assert a: outputs <= 2");
  await press(page.locator(".trace"), "Undo");
  await page.locator(".breach").waitFor({ state: "detached" });
  await press(page, "Reset");
  await shows(page, ".trace .standing", "At the start");
});

test("a packet goes to the server and back, beside the right table at each stop", async (t) => {
  const page = await visit(t, { source: model("paper/client-server.amb") });
  const journey = [
    [["9 18"], "10 in 8", "x11"],
    [["10 8 11"], "10 in top", "x13"],
    [["10 1 13"], "10 in 1", "x14"],
    [["14 10 15", "2 14", "3 16", "4 10 5", "12 4", "10 1 6"], "10 in top", "x7"],
    [["10 8 7"], "10 in 8", undefined],
  ];
  await shows(page, '[data-counter="x13:p"]', "with the class's name in p");
  let taken = 0;
  for (const [steps, table, counter] of journey) {
    for (const points of steps) await fire(page, points, taken++);
    const card = page.locator(`.class[data-class="${table}"]`);
    if (counter) await page.locator('[data-ambient="p#1"] text').click();
    await card.locator(".beside", { hasText: /p#1.*inside this iterate/ }).waitFor();
    const count = card.locator(`[data-counter=${counter ?? "x11"}] .count`);
    assert.equal(await count.textContent(), counter ? "1" : "0");
  }
});

test("a new model starts clean, and is offered an assertion in its own names", async (t) => {
  const page = await visit(t);
  await fromMenu(page, "File", "New model");
  await shows(page, ".verdicts", "Write or paste a model");
  assert.equal(await page.locator(".diagnostic, .assertion, .class, .thread, .stale").count(), 0);
  for (const [source, part, question] of [
    ["(new key)(key![] | key?[])", "key)", "Outputs at most"],
    ["calculus ambients; (new n) n^7[0]", "n^7", "Threads at most"],
  ]) {
    await paste(page, source);
    await shows(page, ".verdicts:not(.stale) .hint", "asserts nothing");
    await clickOn(page, part);
    await press(page, question);
    await shows(page, ".verdicts:not(.stale) .assertion", /proved(key: outputs|x\[7\])/);
  }
});

test("steps that read alike are told apart by their markers", async (t) => {
  const trace = ["3:12' 2:12", "3:12' 4:12''"];
  const page = await visit(t, { source: model("paper/shared-memory.pi"), trace });
  const markers = await page.locator(".enabled .marker").allTextContents();
  assert.deepEqual(markers, ["markers ε, 12", "markers ε, 12''.12"]);
});
