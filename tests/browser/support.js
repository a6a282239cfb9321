// A server for `dist/`, a browser, and what a user does with the page.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { after, before } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { encodeLink, init } from "../../pkg/index.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const model = (path) => readFileSync(join(root, "models", path), "utf8");
export const gallery = () =>
  readdirSync(join(root, "models"), { recursive: true }).filter((path) => /\.(pi|amb)$/.test(path));

const SUB_PATH = "/courses/mobility/";
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
  ".wasm": "application/wasm",
};

/** The site under test. `alter` may change or add a file as it is served, and `down` cuts the network. */
export const site = { address: "", served: [], alter: undefined, down: false };
/** What each profile has. A service worker copies the whole site, which only its own tests need. */
export const profileOptions = { serviceWorkers: "block" };

const server = createServer((request, response) => {
  if (site.down) return request.destroy();
  const { pathname } = new URL(request.url, site.address);
  const name = pathname.slice(SUB_PATH.length) || "index.html";
  const path = join(root, "dist", name);
  const own = pathname.startsWith(SUB_PATH) && existsSync(path) ? readFileSync(path) : undefined;
  const body = site.alter?.(name, own) ?? own;
  if (!body) return response.writeHead(404).end();
  site.served.push({ name, body });
  response.writeHead(200, {
    "Content-Type": TYPES[extname(name)] ?? "application/octet-stream",
    "Cache-Control": "max-age=600",
  });
  response.end(body);
});

/** The browser that an environment variable names, or else the first of these on the path. */
export function findBrowser(variable, names) {
  const folders = process.env.PATH.split(delimiter);
  const onPath = folders.flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env[variable] || onPath.find(existsSync);
  assert.ok(found, `put ${names[0]} on PATH, or its path in ${variable}`);
  return found;
}

/**
 * Chromium draws the first two, in a process of their own, for each profile, and that costs as much as
 * the page does. This list replaces Playwright's own, from which the others are taken.
 */
const UNUSED_FEATURES = [
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "AimEnabled",
  "AvoidCorsURLLoaderRestartOnRedirect",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
  "ThirdPartyStoragePartitioning",
];

export let browser;

before(async () => {
  await init();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  site.address = `http://127.0.0.1:${server.address().port}${SUB_PATH}`;
  const names = ["chromium", "chromium-browser", "google-chrome"];
  browser = await chromium.launch({
    executablePath: findBrowser("CHROMIUM", names),
    args: [`--disable-features=${UNUSED_FEATURES}`],
  });
});

after(async () => {
  await browser?.close();
  server.closeAllConnections();
  server.close();
});

export const linkTo = (link) => `${site.address}#${encodeLink(link)}`;

/**
 * A fresh profile. The test fails on an uncaught error, a breach of policy or a foreign request.
 * With one of `cores`, the page does not warm the engine while it is idle.
 */
export async function newProfile(t, { cores = 1, ...options } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...profileOptions,
    ...options,
  });
  context.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 60_000));
  await context.addInitScript((value) => {
    Object.defineProperty(navigator, "hardwareConcurrency", { value });
  }, cores);
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  context.on("request", (request) => {
    if (!request.url().startsWith(site.address)) faults.push(`request for ${request.url()}`);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  return context;
}

/** Waits until the results are current, and the search has ended. */
export function settled(page) {
  return page.waitForFunction(
    () => document.querySelector(".stepper") && !document.querySelector(".stale, .activity"),
  );
}

export async function openTab(context, address = site.address) {
  const page = await context.newPage();
  await page.goto(address);
  await page.locator(".cm-content").waitFor({ state: "attached" });
  return page;
}

/** The page in a fresh profile, once it has analysed the link. With `null` it is a first visit. */
export async function visit(t, link = { source: model("paper/shared-memory.pi") }, options = {}) {
  const page = await openTab(await newProfile(t, options), link ? linkTo(link) : undefined);
  await settled(page);
  return page;
}

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const press = (scope, name) => button(scope, name).click();

/** Waits for an element that holds this text. */
export function shows(page, selector, text) {
  return page.locator(selector).filter({ hasText: text }).first().waitFor();
}

/** Brings a pane into sight if it is not, as on a phone. */
export async function goTo(page, pane) {
  if (await page.locator(`.pane.${pane.toLowerCase()}.folded`).count()) {
    await button(page, `Go to ${pane}`).press("Enter");
  }
}

/** Moves the slider of the iterates to its `Home` or its `End`. */
export const slideTo = (page, key) => page.getByRole("slider", { name: "Iterate" }).press(key);

/** Whether all of an element is in the window, and clipped by nothing that scrolls. */
export function isInView(locator) {
  return locator.evaluate(
    (element) =>
      new Promise((resolve) => {
        const observer = new IntersectionObserver(([{ intersectionRatio }]) => {
          observer.disconnect();
          resolve(intersectionRatio > 0.99);
        });
        observer.observe(element);
      }),
  );
}

export async function paste(page, text) {
  await goTo(page, "Source");
  await page.getByRole("textbox", { name: "Model" }).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Puts the pointer on the first character of this text in the source, and gives that place. */
export async function pointAt(page, text) {
  const place = await page.locator(".cm-content").evaluate((content, sought) => {
    let offset = content.textContent.indexOf(sought);
    const nodes = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
    while (offset >= nodes.nextNode().length) offset -= nodes.currentNode.length;
    nodes.currentNode.parentElement.scrollIntoView({ block: "nearest" });
    const range = new Range();
    range.setStart(nodes.currentNode, offset);
    range.setEnd(nodes.currentNode, offset + 1);
    const box = range.getBoundingClientRect();
    return [box.x + box.width / 2, box.y + box.height / 2];
  }, text);
  await page.mouse.move(0, 0);
  await page.mouse.move(...place);
  return place;
}

export async function clickOn(page, text) {
  await page.mouse.click(...(await pointAt(page, text)));
}

export async function sourceOf(page) {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}

export function verdictsOf(page) {
  return page.locator(".assertion").evaluateAll((all) => all.map((item) => item.dataset.verdict));
}

export async function chooseExample(page, name) {
  await press(page, "Examples");
  await page.locator(".card", { has: page.getByText(name, { exact: true }) }).click();
}

export async function fromMenu(page, menu, item) {
  await press(page, menu);
  await press(page, item);
}

/** Fires the first enabled step between these program points. */
export async function fire(page, points, stepsSoFar) {
  await goTo(page, "Trace");
  await page.locator(`.enabled [data-points="${points}"] button`).first().click();
  await shows(page, ".trace .standing", `After ${stepsSoFar + 1} step`);
}

export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}
