// The main job again, in Firefox. Playwright drives only its own builds of that, so this uses
// Puppeteer, which speaks WebDriver BiDi to any.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { findBrowser, site } from "./support.js";

const LOCK = "*(νkey)(key<>.0 | !key().key<>.0)";

test("in Firefox: paste, assert, step to the fixpoint, run, and find the same behind the link", async (t) => {
  const executablePath = findBrowser("FIREFOX", ["firefox-esr", "firefox"]);
  const defaultViewport = { width: 1440, height: 900 };
  const firefox = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    defaultViewport,
    timeout: 120_000,
  });
  t.after(() => firefox.close());
  const faults = [];
  const open = async (address) => {
    const page = await (await firefox.createBrowserContext()).newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    await page.goto(address);
    return page;
  };
  // Puppeteer's own waiting needs `eval`, which the page's policy forbids.
  const shows = async (page, selector, text) => {
    const settledText = (where) =>
      document.querySelector(".stale, .activity") ? "" : document.querySelector(where)?.textContent;
    const deadline = Date.now() + 60_000;
    while (!(await page.evaluate(settledText, selector))?.includes(text)) {
      assert.ok(Date.now() < deadline, `${selector} never showed ${text}`);
      await setTimeout(30);
    }
  };
  const textOf = (page, selector) => page.$eval(selector, (element) => element.textContent);

  const page = await open(site.address);
  await shows(page, ".verdicts", "1 proved");
  await shows(page, ".cm-content", "token");
  assert.equal(site.served.filter(({ name }) => name.endsWith(".wasm")).length, 1);
  await page.click(".cm-content");
  await page.keyboard.down("Control");
  await page.keyboard.press("a");
  await page.keyboard.up("Control");
  await page.$eval(
    ".cm-content",
    (editor, text) => {
      const event = new ClipboardEvent("paste", {
        bubbles: true,
        dataType: "text/plain",
        data: text,
      });
      editor.dispatchEvent(event);
    },
    LOCK,
  );
  await shows(page, ".verdicts", "asserts nothing");
  await page.click(".equalities .assert");
  await shows(page, ".verdicts", "1 proved");
  assert.equal((await page.$$(".inline-label")).length, 4);

  await page.focus("[aria-label='Iterate']");
  await page.keyboard.press("Home");
  for (let index = 0; ; index++) {
    await shows(page, ".stepper", `Iterate ${index} of`);
    if ((await textOf(page, ".stepper")).includes("Every run")) break;
    await page.keyboard.press("ArrowRight");
  }
  assert.equal(await textOf(page, "[data-class=key] [data-counter=x4] .interval"), "[0, 1]");
  for (const [taken, points] of ["1' 1", "3 2"].entries()) {
    await page.click(`.enabled [data-points="${points}"] button`);
    await shows(page, ".trace .standing", `After ${taken + 1} step`);
  }
  await page.click("[aria-label='Iterate']", { offset: { x: 40, y: 12 } });
  await shows(page, ".trace .standing", "outside iterate");
  await page.click(".trace .tabs button:nth-child(3)");
  await shows(page, ".diagram", "key#1");

  await page.click(".toolbar .primary");
  await shows(page, "dialog", "Copy link");
  const other = await open(await page.$eval("[aria-label=Link]", (input) => input.value));
  await shows(other, ".diagram", "key#1");
  for (const pane of [".cm-content", ".verdicts", ".analysis", ".trace"]) {
    assert.equal(await textOf(other, pane), await textOf(page, pane));
  }
  assert.deepEqual(faults, []);
});
