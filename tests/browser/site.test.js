import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import {
  chooseExample,
  fromMenu,
  linkTo,
  model,
  newProfile,
  openTab,
  press,
  profileOptions,
  settled,
  shows,
  site,
  visit,
} from "./support.js";

profileOptions.serviceWorkers = "allow";

const installed = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

/** Takes the server away until the test ends, and with it the browser's own cache. */
async function goOffline(t, page) {
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  site.down = true;
  t.after(() => {
    site.down = false;
  });
}

test("a first visit, with the copy for offline use, fetches at most 1.5 MB gzipped", async (t) => {
  site.served.length = 0;
  await installed(await visit(t, null));
  const isModule = ({ name }) => name.endsWith(".wasm");
  const weigh = (files) => files.reduce((sum, { body }) => sum + gzipSync(body).length, 0);
  const whole = weigh(site.served);
  const besides = weigh(site.served.filter((file) => !isModule(file)));
  t.diagnostic(`${whole} bytes gzipped, of which ${besides} besides the module`);
  assert.equal(site.served.filter(isModule).length, 1);
  assert.ok(whole <= 1_500_000, `${whole} bytes`);
  assert.ok(besides <= 300_000, `the page leaves the module too little: ${besides} bytes`);
});

test("after one visit, the whole playground works offline", async (t) => {
  const first = await visit(t);
  await installed(first);
  await goOffline(t, first);
  const page = await openTab(first.context());
  await chooseExample(page, "Leaking semaphore");
  await press(page, "Load the run");
  await press(page, "Diagram");
  await shows(page, ".diagram", "a#1");
  await fromMenu(page, "File", "Export tables and trace…");
  await shows(page, "dialog", "LaTeX");
});

test("after a second visit, so do the pages of the Help menu", async (t) => {
  const page = await visit(t);
  await installed(page);
  await page.reload();
  await page.evaluate(async () => {
    for (const file of ["language.html", "notations.html", "licenses.txt"]) {
      while (!(await caches.match(file))) await new Promise((next) => setTimeout(next, 50));
    }
  });
  await goOffline(t, page);
  for (const [name, text] of [
    ["Language reference", "assert"],
    ["Other notations", "pifra"],
    ["Licences", "source-sans-3"],
  ]) {
    await press(page, "Help");
    const [tab] = await Promise.all([
      page.context().waitForEvent("page"),
      page.getByRole("link", { name }).click(),
    ]);
    await shows(tab, "body", text);
  }
});

test("a new release shows on the next visit, and is then kept for offline use", async (t) => {
  const page = await visit(t);
  await installed(page);
  site.alter = (name, body) => {
    if (name === "index.html") return `${body}`.replace("<body", '<body data-release="next"');
    if (name === "service-worker.js") return `${body}`.replace(/"id":"\w+"/, '"id":"next"');
  };
  t.after(() => Object.assign(site, { alter: undefined, down: false }));
  await page.reload();
  await page.locator("[data-release=next]").waitFor();
  await page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    while (registration.installing || registration.waiting)
      await new Promise((next) => setTimeout(next, 50));
  });
  site.down = true;
  await page.reload();
  await page.locator("[data-release=next]").waitFor();
  await settled(page);
});

/** Installs another release, which shares no script with this one. Gives the releases then kept. */
async function release(page, id, { broken = false } = {}) {
  site.alter = (name, body) => {
    if (name !== "service-worker.js") return;
    const next = `${body}`.replace(/"id":"\w+"/, `"id":"${id}"`);
    const files = broken ? '"lost.js","index.html"' : '"index.html"';
    return next.replace(/"playground":\[.*?\]/, `"playground":[${files}]`);
  };
  await page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    while (
      registration.installing ||
      registration.waiting ||
      registration.active.state !== "activated"
    )
      await new Promise((next) => setTimeout(next, 50));
  });
  return (await page.evaluate(() => caches.keys())).map((name) => name.split(" ").at(-1));
}

test("updates, failed or not, keep the release that a tab still runs, and drop the unused", async (t) => {
  const page = await visit(t);
  await installed(page);
  t.after(() => Object.assign(site, { alter: undefined }));
  const [running, ...others] = await release(page, "failed", { broken: true });
  assert.deepEqual(others, []);
  await release(page, "second");
  await release(page, "third");
  assert.deepEqual(await release(page, "fourth"), [running, "third", "fourth"]);
  await goOffline(t, page);
  await press(page, "Diagram");
  await shows(page, ".diagram", "alloc");
});

test("the service worker leaves other pages, and other apps' caches, alone", async (t) => {
  const page = await visit(t);
  await installed(page);
  site.alter = (name) => (name === "notes.html" ? "<p>From the server" : undefined);
  t.after(() => Object.assign(site, { alter: undefined }));
  await page.evaluate(async () => {
    const foreign = await caches.open("another app");
    for (const file of ["notes.html", "licenses.txt", "assets/logo-12345678.svg"]) {
      await foreign.put(file, new Response("foreign"));
    }
  });
  const tab = await page.context().newPage();
  assert.equal((await tab.goto(`${site.address}notes.html`)).fromServiceWorker(), false);
  await goOffline(t, page);
  for (const file of ["notes.html", "licenses.txt", "assets/logo-12345678.svg"]) {
    const answer = (name) =>
      fetch(name).then(
        (response) => response.text(),
        () => "no answer",
      );
    assert.equal(await page.evaluate(answer, file), "no answer");
  }
});

test("the policy forbids inline script", async (t) => {
  const page = await visit(t);
  const policy = await page
    .locator("meta[http-equiv=Content-Security-Policy]")
    .getAttribute("content");
  assert.match(policy, /script-src 'self' 'wasm-unsafe-eval';/);
  assert.equal(await page.locator("script:not([src])").count(), 0);
});

test("the embed code shows the same state in an iframe, without the menus", async (t) => {
  const page = await openTab(
    await newProfile(t),
    linkTo({ source: model("paper/semaphore.pi"), title: "Week 3", iterate: 2 }),
  );
  await press(page, "Share");
  await press(page, "Embed in slides or a course page");
  const code = await page.getByRole("textbox", { name: "Code to embed" }).inputValue();
  const course = await page.context().newPage();
  await course.goto(`${site.address}licenses.txt`);
  await course.evaluate((markup) => {
    document.body.innerHTML = markup;
  }, code);
  const frame = course.frameLocator("iframe");
  await shows(frame, ".caption", "Week 3");
  await shows(frame, ".stepper", "Iterate 2 of");
  await shows(frame, ".toolbar", "Open the full page");
  assert.equal(await frame.getByRole("navigation", { name: "Commands" }).count(), 0);
});
