import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { crc32, deflateRawSync } from "node:zlib";
import { decodeLink } from "../../pkg/index.js";
import {
  chooseExample,
  downloaded,
  fromMenu,
  linkTo,
  model,
  newProfile,
  openTab,
  paste,
  press,
  settled,
  shows,
  site,
  slideTo,
  sourceOf,
  visit,
} from "./support.js";

const term = (name) => `(new ${name}) ${name}![]`;
const holds = (page, name) => shows(page, ".cm-content", term(name));
const linked = (page) => page.waitForFunction(() => location.hash !== "");

test("a reload keeps the edits, even on a page opened from a link", async (t) => {
  const page = await visit(t, { source: term("linked") });
  await paste(page, term("edited"));
  await page.keyboard.type(" # to the last key");
  await page.reload();
  await shows(page, ".cm-content", `${term("edited")} # to the last key`);
});

test("a link shows its own content, and the earlier draft can be recovered", async (t) => {
  const first = await visit(t);
  await paste(first, term("mine"));
  const page = await openTab(first.context(), linkTo({ source: term("theirs") }));
  await first.close();
  await holds(page, "theirs");
  await fromMenu(page, "File", "Drafts…");
  await page.locator(".drafts .card", { hasText: term("mine") }).click();
  await holds(page, "mine");
  await holds(await openTab(page.context()), "mine");
});

test("a stored link of version 1 opens as it was made, with its trace replayed", async (t) => {
  const stored = readFileSync(new URL("../fixtures/links/v1.txt", import.meta.url), "utf8");
  const page = await openTab(await newProfile(t), site.address + new URL(stored).hash);
  await settled(page);
  await shows(page, ".caption", "A 2-semaphoreStep to the <fixpoint>.");
  await shows(page, ".stepper", "Iterate 3 of");
  await shows(page, ".trace .standing", "After 1 step");
  await shows(page, '.group[data-class="a#1"]', /2 a!\[\].*3 a!\[\].*4 \*a\?\[\]/);
  await press(page, "Settings (3)");
  assert.equal(await page.getByRole("textbox", { name: "Thresholds" }).inputValue(), "1, 2");
});

test("a draft and a theme that release 0.1.0 stored open whole", async (t) => {
  const stored = JSON.parse(readFileSync(new URL("../fixtures/drafts/v1.json", import.meta.url)));
  const { link } = JSON.parse(Object.entries(stored).find(([key]) => key.includes("draft"))[1]);
  const earlier = await visit(t);
  await earlier.evaluate((items) => {
    Object.assign(localStorage, items, { "pitally.v1.draft.3-4": '{"saved":2e15,"link":' });
  }, stored);
  const page = await openTab(earlier.context());
  await settled(page);
  assert.equal(await sourceOf(page), link.source);
  assert.deepEqual(decodeLink(await page.evaluate(() => location.href)), link);
  await shows(page, "[data-theme=dark] .caption", "Week 3Look at the cell.");
  await shows(page, ".analysis", /Settings \(1\).*Iterate 5 of/);
  await shows(page, ".trace .standing", "After 3 steps");
  await shows(page, '.group[data-class="cell#1"]', "2 cell![null]");
  assert.equal(await page.getByText("is not possible in this model").count(), 0);
});

const draftsOf = (page) =>
  page.evaluate(() =>
    Object.keys(localStorage)
      .filter((key) => key.includes(".draft."))
      .map((key) => JSON.parse(localStorage[key]).link.source)
      .sort(),
  );

async function append(page, text) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(text);
}

test("a model keeps one draft across reloads and tabs, and no draft is dropped", async (t) => {
  const page = await visit(t);
  await page.evaluate(() => {
    for (let n = 0; n < 60; n++) {
      localStorage[`pitally.v1.draft.${n}`] = JSON.stringify({ saved: n, link: { source: "0" } });
    }
  });
  await paste(page, term("first"));
  await paste(page, `${term("mine")} #`);
  await settled(page);
  for (const digit of "12") {
    await page.reload();
    await append(page, digit);
  }
  const other = await openTab(page.context());
  await append(other, "3");
  const old = Array(60).fill("0");
  assert.deepEqual(await draftsOf(other), [term("first"), `${term("mine")} #123`, ...old]);
  await page.waitForFunction(() => Object.values(localStorage).join().includes("#123"));
  await append(page, "4");
  assert.deepEqual((await draftsOf(page)).slice(1, 3), [
    `${term("mine")} #123`,
    `${term("mine")} #124`,
  ]);
});

test("a model too long for the address bar survives a reload, though it was never edited", async (t) => {
  const noise = Array.from({ length: 2000 }, () => `# ${randomBytes(45).toString("base64")}\n`);
  const page = await visit(t, { source: `${term("long")}\n${noise.join("")}` });
  assert.equal(await page.evaluate(() => location.hash), "");
  await page.reload();
  await holds(page, "long");
  assert.deepEqual(await draftsOf(page), []);
});

test("a deleted draft is gone, unless it is restored", async (t) => {
  const page = await visit(t);
  await paste(page, term("mine"));
  const listedAfter = async (...actions) => {
    await fromMenu(page, "File", "Drafts…");
    for (const name of actions) await page.locator(".drafts").getByText(name).click();
    await press(page, "Close");
    await fromMenu(page, "File", "Drafts…");
    await shows(page, "dialog", "Whatever you edit");
    const count = await page.locator(".drafts li").count();
    await press(page, "Close");
    return count;
  };
  assert.equal(await listedAfter("Delete", "Restore"), 1);
  assert.equal(await listedAfter("Delete"), 0);
});

test("the browser is asked to keep drafts, and no more is promised than it grants", async (t) => {
  for (const [granted, promise] of [
    [false, "may clear them"],
    [true, "has agreed to keep them"],
  ]) {
    const page = await visit(t, null);
    await page.evaluate((answer) => {
      let asked = false;
      navigator.storage.persist = async () => {
        asked = true;
        return answer;
      };
      navigator.storage.persisted = async () => asked && answer;
    }, granted);
    await paste(page, term("mine"));
    await fromMenu(page, "File", "Drafts…");
    await shows(page, "dialog", promise);
  }
});

test("choosing an example can be undone, and Back and Forward work", async (t) => {
  const page = await visit(t);
  await paste(page, term("mine"));
  await chooseExample(page, "Semaphore");
  await shows(page, ".cm-content", "2-semaphore");
  await page.goBack();
  await holds(page, "mine");
  await page.goForward();
  await shows(page, ".cm-content", "2-semaphore");
  await chooseExample(page, "Lost lock");
  await press(page.locator(".notices"), "Undo");
  await shows(page, ".cm-content", "2-semaphore");
});

test("two tabs do not overwrite each other", async (t) => {
  const context = await newProfile(t);
  const tabs = { left: await openTab(context), right: await openTab(context) };
  for (const [name, page] of Object.entries(tabs)) await paste(page, term(name));
  for (const [name, page] of Object.entries(tabs)) {
    await page.reload();
    await holds(page, name);
  }
  await fromMenu(tabs.left, "File", "Drafts…");
  for (const name of Object.keys(tabs)) await shows(tabs.left, ".drafts", term(name));
});

const BROKEN_STORAGE = {
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  },
  blocked: () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("blocked", "SecurityError");
      },
    });
  },
};

for (const [state, breakStorage] of Object.entries(BROKEN_STORAGE)) {
  test(`storage that is ${state} does not stop the page`, async (t) => {
    const context = await newProfile(t);
    await context.addInitScript(breakStorage);
    const page = await openTab(context);
    await paste(page, term("unsaved"));
    await shows(page, ".notices", "Drafts cannot be kept");
    await shows(page, ".class", "unsaved");
    await linked(page);
    await page.reload();
    await holds(page, "unsaved");
  });
}

test("the address is never a link to something else", async (t) => {
  const page = await visit(t, { source: term("a") });
  await page.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+End");
  for (const key of " # typing") {
    await page.keyboard.type(key);
    const hash = await page.evaluate(() => location.hash);
    if (hash) assert.equal(decodeLink(hash).source, await sourceOf(page));
  }
  await settled(page);
  await slideTo(page, "Home");
  await linked(page);
  const { source, iterate } = decodeLink(await page.evaluate(() => location.href));
  assert.deepEqual([source, iterate], [`${term("a")} # typing`, 0]);
});

test("a link that is cut, damaged or too large says so, and the work stays", async (t) => {
  const page = await visit(t, { source: term("mine") });
  const good = linkTo({ source: model("paper/shared-memory.pi") });
  const body = deflateRawSync(Buffer.alloc(64 << 20, " "));
  const header = Buffer.alloc(8);
  header.writeUInt32BE(body.length);
  header.writeUInt32BE(crc32(body), 4);
  const bomb = Buffer.concat([header, body]).toString("base64url");
  for (const [link, cause] of [
    [good.slice(0, -40), /cut/],
    [`${good.slice(0, -60)}AAAAAAAA${good.slice(-52)}`, /damaged/],
    [`${site.address}#v1.${bomb}`, /large|limit/],
    [good.replace("#v1.", "#v99."), /newer/],
  ]) {
    await page.goto(link);
    await shows(page, ".notices .problem", cause);
    assert.equal(await sourceOf(page), term("mine"));
    assert.equal(decodeLink(await page.evaluate(() => location.href)).source, term("mine"));
    await press(page, "Dismiss");
  }
  await shows(await openTab(await newProfile(t), good.slice(0, -40)), ".notices .problem", /cut/);
});

test("a long link brings a warning and the offer of a file", async (t) => {
  const source = `# ${randomBytes(2000).toString("hex")}\n${term("a")}`;
  const page = await visit(t, { source });
  await press(page, "Share");
  await shows(page, "dialog", "mail or chat may cut it");
  const file = await downloaded(page, () => press(page, "Save the model as a file"));
  assert.deepEqual(file, { name: "model.pi", text: source });
});

test("a file in any encoding can be opened or dropped", async (t) => {
  const page = await visit(t);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    fromMenu(page, "File", "Open a file…"),
  ]);
  const buffer = Buffer.from(`\ufeff# é\r\n${term("opened")}`, "utf16le");
  await chooser.setFiles({ name: "wide.pi", mimeType: "text/plain", buffer });
  await holds(page, "opened");
  assert.equal(await sourceOf(page), `# é\n${term("opened")}`);

  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "old.pi"));
      return transfer;
    },
    [...Buffer.from(term("café"), "latin1")],
  );
  await page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
  await holds(page, "café");
  assert.equal(await sourceOf(page), term("café"));
});
