import assert from "node:assert/strict";
import { test } from "node:test";
import {
  gallery,
  linkTo,
  model,
  paste,
  press,
  settled,
  shows,
  sourceOf,
  verdictsOf,
  visit,
} from "./support.js";

test("every model of the gallery loads, with the verdicts that it should have", async (t) => {
  const page = await visit(t);
  const paths = gallery();
  assert.ok(paths.length >= 15);
  for (const path of paths) {
    const lines = model(path).split("\n");
    await press(page, "Examples");
    await page.locator(".card", { hasText: lines[0].slice(2) }).click();
    await settled(page);
    const expected = lines
      .filter((line) => /^assert|^[^#]*\bexpect\b/.test(line))
      .map((line) => {
        if (path.startsWith("faulty")) return "violated";
        return line.endsWith("# true but not yet proved") ? "unknown" : "proved";
      });
    // That a number stays in its range is asserted without being written.
    const ranges = await page.locator(".assertion", { hasText: /stays in \d/ }).count();
    assert.deepEqual(await verdictsOf(page), [...expected, ...Array(ranges).fill("proved")], path);
    if (!path.startsWith("paper")) continue;
    const link = await page.evaluate(() => location.href);
    assert.ok(link.includes("#v") && link.length < 1000, `${path}: ${link.length} characters`);
  }
});

const proved = ["[data-verdict=proved]", ""];

/** For each step of each lesson, what its sentences say is on the page. */
const LESSONS = {
  "A first term": [
    [[".cm-content", "a![hello] | a?[x].x![]"]],
    [
      [".enabled", "2,1"],
      [".as-term", "a?[x].x![]"],
    ],
    [['[data-class="a"] [data-counter=x1]', "[0, 1]1"]],
    [[".reasons", "x1"], proved],
    [["[data-verdict=violated]", "outputs <= 1"]],
  ],
  Markers: [
    [
      [".trace", "3 threads"],
      [".marker", "ε"],
    ],
    [[".thread", /open s.*marker firsts.*s#1/]],
    [[".thread", /open s.*marker seconds.*s#2/]],
    [[".thread", /open s.*marker again\.firsts.*s#3/]],
    [
      [".held", "s#3"],
      ['.class[data-class="s"]', ""],
    ],
  ],
  Classes: [
    [
      ["[data-counter=x2]", "∞"],
      ["[data-verdict=unknown]", "outputs = 1"],
    ],
    [[".class.chosen[data-class=cell]", "cell#2"]],
    [
      [".equalities", "x2 + x6 + x10 = y1,13"],
      [".reasons", "x2 + x6 + x10"],
      ['[data-counter="y1,13"]', "[0, 1]"],
    ],
    [
      ["[data-verdict=violated]", "Load the run"],
      [".cm-line:nth-child(7)", "*write?"],
      [".cm-line:nth-child(6)", "*read?"],
    ],
  ],
  Widening: [
    [[".trace .standing", "outside iterate 2"]],
    [
      [".trace .standing", "inside iterate 3"],
      [".stepper", "Not a fixpoint"],
    ],
    [
      [".stepper", "The cap on iterates was reached"],
      [".plot", "y4,5"],
      ["[data-verdict=unknown]", ""],
    ],
    [[".widening", /x5 in a.*widened \[0, ∞\)tightened \[0, 2\]/]],
    [['[data-counter="y4,5"]', "∞"], [".stepper", "Every run"], proved],
  ],
  "Two analyses that help each other": [
    [['.environment[data-points="6"]', "cell ∈ {cell}"]],
    [
      [".environment", "u ∈ {b, c}"],
      ["[data-verdict=unknown]", "u in {c}"],
    ],
    [[".reasons", /x2.*x3/]],
    [
      ['[data-points="3 2"] .cases', "discarded by the counts"],
      [".verdicts > [role=status]", /^4 proved$/],
    ],
  ],
  "Choosing a partition": [
    [
      ["[data-verdict=unknown]", ""],
      [".class[data-class=lock]", ""],
      [".class[data-class=method]", ""],
    ],
    [
      ['[data-class="instance of lock"] .counters', /x2lock.*x16m/],
      [".reasons", "x2 + x8 + x16 + x18 = y1,10"],
      proved,
    ],
    [["[data-verdict=unknown]", "c1"]],
  ],
  Ambients: [
    [[".enabled", "guest enters taxi"]],
    [
      [".enabled", "taxi leaves town"],
      [".pill", "8 <guest>"],
    ],
    [['[data-class="2 in 9"]', /taxi in airport.*x8/], proved],
    [[".dead", "airport"], proved],
  ],
  "What to do about unknown": [
    [
      ["[data-verdict=unknown]", "outputs = 1"],
      [".remedy", "Use the partition channel"],
    ],
    [["[data-verdict=unknown]", /visited every.*extra methods are off.*Where precision was lost/]],
    [[".net-states", "All 32 states"], proved],
    [["[data-verdict=violated]", "Load the run"]],
  ],
  "Lowe's attack": [
    [["[data-verdict=violated]", "expect Talks"]],
    [
      [".names", "Na#1"],
      [".composer", "Bob"],
    ],
    [
      [".chart", "{Nb#1}ext#1"],
      [".event.broken", "secret Nb"],
    ],
    [[".learnt", "Ma"], [".reasons", "known"], proved],
    [[".cm-line:nth-child(9)", "net![{na, Nb}pkA]"]],
  ],
  Deadlock: [
    [[".lead", /It can deadlock.*Show how/]],
    [["[data-verdict=violated]", /1 thread is still waiting.*except idle/]],
    [[".reasons", "Whoever waits at"], proved],
    [["[data-verdict=violated]", "wait for each other"]],
  ],
};

const SOLUTIONS = {
  async Deadlock(page) {
    const source = await sourceOf(page);
    await paste(page, source.replace(" | Phil(f3, f1)", ""));
    await shows(page, ".marking", "the same two forks");
    await paste(page, source.replace("Phil(f3, f1)", "Phil(f1, f3)"));
  },
  async "A first term"(page) {
    const source = await sourceOf(page);
    await paste(page, source.replace("<= 1", "<= 3"));
    await shows(page, ".marking", "least bound");
    await paste(page, source.replace("<= 1", "<= 2"));
  },
  async "Lowe's attack"(page) {
    const half = (await sourceOf(page)).replace("{na, Nb}", "{na, Nb, pkB}");
    await paste(page, half);
    await shows(page, ".marking", "can no longer finish");
    await paste(page, half.replace("{=Na, nb}", "{=Na, nb, =b}"));
  },
  async Ambients(page) {
    await paste(page, (await sourceOf(page)).replace("<guest>", "in taxi.<guest>"));
  },
  async Classes(page) {
    const faulty = model("faulty/lost-lock.pi");
    await paste(page, faulty.replace("cell!^10[val'] | ", ""));
    await shows(page, ".marking", "must still put its value");
    await paste(page, faulty.replace("ack].(", "ack].cell?[old].("));
  },
  async "Choosing a partition"(page) {
    const choice = page.getByRole("combobox", { name: "Partition" });
    await choice.selectOption("auto");
    await shows(page, ".marking", "Name one yourself");
    await choice.selectOption("holder");
  },
};

/** In the page: whether all that the lesson highlights is there, and the first of it in sight. */
function highlightIsInSight() {
  const selectors = document
    .querySelector(".lesson style")
    .sheet.cssRules[0].selectorText.split(", ");
  const [first, ...others] = selectors.map((selector) => document.querySelector(selector));
  const { top } = first?.getBoundingClientRect() ?? {};
  const { bottom } = document.querySelector(".lesson").getBoundingClientRect();
  return others.every(Boolean) && top >= bottom && top < innerHeight - 20;
}

test("on a phone, every lesson shows and highlights what it says, and its exercise can be solved", async (t) => {
  const page = await visit(t, undefined, { viewport: { width: 360, height: 740 } });
  await press(page, "Lessons");
  await page.locator(".card").first().click();
  for (const [name, steps] of Object.entries(LESSONS)) {
    for (const [position, claims] of steps.entries()) {
      await shows(page, ".lesson h2", `${name} ${position + 1} of ${steps.length}`);
      await settled(page);
      // A phone has the panes that it does not show all the same.
      for (const [selector, hasText] of claims) {
        await page.locator(selector).filter({ hasText }).first().waitFor({ state: "attached" });
      }
      await page.waitForFunction(highlightIsInSight);
      assert.equal(await page.getByText("is not possible in this model").count(), 0);
      if (position === steps.length - 1 && SOLUTIONS[name]) {
        await shows(page, ".marking", "Not yet");
        await SOLUTIONS[name](page);
        await shows(page, ".marking", "Solved");
      }
      await page.locator(".lesson .primary").click();
    }
  }
  await page.locator(".lesson").waitFor({ state: "detached" });

  await page.goto(linkTo({ source: "0", view: "lesson=start&stop=3" }));
  await page.reload();
  await press(page, "Next");
  await shows(page, ".marking", "Solved");
  await press(page, "Start again");
  await shows(page, ".marking", "Not yet An assertion is not proved");
  await press(page, "Show my solution");
  await shows(page, ".marking", "Solved");
  await shows(page, ".cm-content", "outputs <= 2");
});

test("an exercise keeps an unfinished answer, and is solved only while the answer is right", async (t) => {
  const page = await visit(t, { source: "0", view: "lesson=start&stop=3" });
  await press(page, "Next");
  await shows(page, ".marking", "Not yet");
  const source = await sourceOf(page);
  await paste(page, source.replace("<= 1", "<= 2"));
  await shows(page, ".marking", "Solved");
  await paste(page, source.replace("<= 1", "<= 7"));
  await shows(page, ".marking", "Not yet Assert the least bound");
  await press(page, "Back");
  await shows(page, ".cm-content", "hello");
  await press(page, "Next");
  await shows(page, ".cm-content", "outputs <= 7");
});
