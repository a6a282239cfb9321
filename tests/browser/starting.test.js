// How the page starts, and what it says when it cannot.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { decodeLink } from "../../pkg/index.js";
import {
  browser,
  model,
  newProfile,
  openTab,
  paste,
  press,
  root,
  settled,
  shows,
  site,
  slideTo,
  verdictsOf,
} from "./support.js";

test("a worker that does not start is named as the cause, and a reload is offered", async (t) => {
  const context = await newProfile(t);
  await context.route(/\/worker-/, (route) => route.abort(), { times: 1 });
  const page = await openTab(context);
  await shows(page, ".verdicts [role=alert]", "The engine did not start");
  assert.doesNotMatch(await page.locator(".verdicts").textContent(), /memory/);
  await press(page, "Reload the page");
  await settled(page);
});

test("from a file, in a sandbox, in an old browser or without its script, the page says so", async (t) => {
  // These pages are meant to have errors, which a profile would count as faults.
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.goto(pathToFileURL(join(root, "dist/index.html")).href);
  await shows(page, "[role=alert]", "do not run this page from a file");

  await page.goto(`${site.address}licenses.txt`);
  for (const sandbox of ["allow-scripts", ""]) {
    await page.setContent(`<iframe sandbox="${sandbox}" src="${site.address}"></iframe>`);
    const body = page.frameLocator("iframe").locator("body");
    assert.match(await body.innerText(), /^[^…]*allow-scripts allow-same-origin[^…]*$/);
  }

  await page.route(/\/index-.*\.js/, (route) => route.abort(), { times: 1 });
  await page.goto(site.address);
  await shows(page, "[role=alert]", "script could not be loaded");

  await page.addInitScript(() => delete Map.groupBy);
  await page.reload();
  await shows(page, "[role=alert]", "too old");
});

test("the page can be typed in before the module has come, and then catches up", async (t) => {
  const context = await newProfile(t);
  let arrive;
  const arrived = new Promise((resolve) => {
    arrive = resolve;
  });
  await context.route(/\.wasm$/, (route) => arrived.then(() => route.continue()));
  const page = await context.newPage();
  await page.goto(site.address, { waitUntil: "commit" });
  await page.locator(".cm-content").waitFor();
  const source = "(new a) a![]; assert a: outputs <= 1";
  await paste(page, source);
  await press(page, "Share");
  await shows(page, "dialog", "once the engine has loaded");
  arrive();
  await settled(page);
  assert.deepEqual(await verdictsOf(page), ["proved"]);
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  assert.equal(decodeLink(link).source, source);
  await page.waitForFunction((link) => location.href === link, link);
});

test("without its module or its editor the page says so, and shows the text", async (t) => {
  const context = await newProfile(t);
  await context.route(/\.wasm$|\/connect-/, (route) => route.fulfill({ status: 503 }));
  const page = await context.newPage();
  await page.goto(site.address);
  await shows(page, ".verdicts [role=alert]", "The engine did not start: the server answered 503");
  await shows(page, ".source [role=alert]", "could not be fetched");
  await shows(page, ".source", "assert token: outputs <= 2");
});

test("an idle page takes the engine through other models, and that changes no result", async (t) => {
  const context = await newProfile(t, { cores: 4 });
  await context.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    window.analysed = new Set();
    Worker.prototype.postMessage = function (message) {
      if (message.method === "tables") window.analysed.add(message.parameters[0].source);
      post.call(this, message);
    };
  });
  const page = await openTab(context);
  await page.waitForFunction(() => window.analysed.size > 2);
  await paste(page, model("faulty/lost-lock.pi"));
  await settled(page);
  const shown = await page.locator("main").textContent();
  assert.deepEqual(await verdictsOf(page), ["violated"]);
  await page.waitForFunction(() => [...window.analysed].join().includes("calculus dpi"));
  assert.equal(await page.locator("main").textContent(), shown);
  await slideTo(page, "Home");
  await shows(page, ".stepper", "Iterate 0 of");
});
