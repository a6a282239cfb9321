import assert from "node:assert/strict";
import { test } from "node:test";
import { crc32, deflateRawSync } from "node:zlib";
import {
  button,
  chooseExample,
  downloaded,
  fire,
  fromMenu,
  isInView,
  linkTo,
  model,
  newProfile,
  openTab,
  press,
  settled,
  shows,
  site,
  sourceOf,
  visit,
} from "./support.js";

async function copiedLink(page) {
  await press(page, "Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await press(page, "Close");
  return link;
}

test("a link keeps the whole view", async (t) => {
  const page = await visit(t);
  const other = await openTab(await newProfile(t));
  const reopens = async (last) => {
    await page.locator(last).waitFor();
    await other.goto(await copiedLink(page));
    await other.locator(last).waitFor();
    await settled(other);
    assert.equal(
      await other.locator("main").textContent(),
      await page.locator("main").textContent(),
    );
  };
  await fire(page, "12' 12", 0);
  await page.getByRole("button", { name: "Why?" }).nth(1).click();
  await page.getByRole("button", { name: /^Show \d+ more counters/ }).click();
  await page.locator('.class[data-class="read"] h3 button').click();
  await page.getByRole("button", { name: /replications are encoded/ }).click();
  await press(page, "Settings");
  await press(page, "History");
  await press(page, "x6: plot across the iterates");
  await reopens(".plot");

  await press(page, "Steps");
  await page.locator(".abstract-step button").nth(1).click();
  await page.getByRole("checkbox", { name: "Whole cases" }).check();
  await fromMenu(page, "View", "Only Analysis");
  await reopens("[data-shown=analysis] .whole");

  await press(page, "Lessons");
  await page.locator(".card", { hasText: "Markers" }).click();
  await press(page, "Next");
  await reopens('.group[data-class="s#1"]');
  await shows(other, ".lesson h2", "Markers 2 of");
});

test("a view that is not understood is left out, and the model still opens", async (t) => {
  const view = "iterateTab=later&why=-1&plot=a&focus=}*{display:none&lesson=gone&stop=1e9&novel=1";
  const page = await visit(t, { source: "a![]", view });
  await shows(page, ".tabs [aria-pressed=true]", "Classes");
  assert.equal(await page.locator(".lesson").count(), 0);
});

/** A link as release 0.1.0 made it. */
function olderLink(source) {
  const body = deflateRawSync(JSON.stringify({ source }));
  const header = Buffer.alloc(8);
  header.writeUInt32BE(body.length);
  header.writeUInt32BE(crc32(body), 4);
  return `${site.address}#v1.${Buffer.concat([header, body]).toString("base64url")}`;
}

test("what mail and chat do to a link is undone", async (t) => {
  const page = await visit(t, { source: "0" });
  const sources = Array.from(
    { length: 5000 },
    (_, n) => `${model("paper/shared-memory.pi")}# ${n * 7919}`,
  );
  const signed = sources.find((source) => /[-_]$/.test(olderLink(source)));
  const mangled = [
    (link) => `${link.slice(0, -20)}%0D%0A ${link.slice(-20)}`,
    (link) => `${link}>`,
    (link) => `${link}"`,
    (link) => link.replace("#v1.", "#v1%2E"),
  ].map((mangle, n) => [mangle(linkTo({ source: `a${n}![]` })), `a${n}![]`]);
  for (const [address, source] of [...mangled, [olderLink(signed).slice(0, -1), signed]]) {
    await page.goto(address);
    await shows(page, ".cm-content", source.split("\n").at(-1));
    assert.equal(await sourceOf(page), source);
  }
});

test("views and notes make a tour, which is shared as one link or one file", async (t) => {
  const page = await visit(t);
  const add = async (number, title, note) => {
    await fromMenu(page, "File", "Make a tour…");
    await press(page, "Add the current view");
    await page.getByRole("textbox", { name: `Title of stop ${number}` }).fill(title);
    await page.getByRole("textbox", { name: `Note of stop ${number}` }).fill(note);
  };
  await press(page, "Environments");
  await add(1, "Names", "<b>Where</b> they come from.");
  await press(page, "Close");
  await chooseExample(page, "Semaphore");
  await settled(page);
  await page.getByRole("slider", { name: "Iterate" }).fill("4");
  await page.reload();
  await add(2, "The jump", "See `x5`.");
  await page.getByRole("combobox", { name: "Highlight" }).last().selectOption("analysis");
  await press(page, "Move stop 2 up");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  const file = await downloaded(page, () => press(page, "Save as a file"));

  const reader = await openTab(await newProfile(t), link);
  const open = async (text) => {
    const [chooser] = await Promise.all([
      reader.waitForEvent("filechooser"),
      fromMenu(reader, "File", "Open a file…"),
    ]);
    await chooser.setFiles({
      name: file.name,
      mimeType: "application/json",
      buffer: Buffer.from(text),
    });
  };
  for (const next of [() => open(file.text), () => open('{"version":1,"tour":[{"source":3}]}')]) {
    await shows(reader, ".lesson", "The jump 1 of 2See x5.");
    await shows(reader, ".stepper", "Iterate 4 of");
    assert.equal(
      await reader.locator(".analysis").evaluate((pane) => getComputedStyle(pane).outlineStyle),
      "solid",
    );
    await press(reader, "Next");
    await shows(reader, ".lesson", "Names 2 of 2<b>Where</b> they come from.");
    await reader.locator('.environment[data-points="20"]').waitFor();
    await press(reader, "Finish");
    await button(reader, "Finish").waitFor({ state: "detached" });
    await next();
  }
  await shows(reader, ".notices .problem", /tour.json was not opened.*source/);
});

test("a stop keeps what its author had scrolled to, and points at a row or a line", async (t) => {
  const source = `${"# A comment.\n".repeat(80)}${model("paper/shared-memory.pi")}${"#\n".repeat(80)}`;
  const link = { source, view: "iterateTab=environments" };
  const page = await visit(t, link);
  const add = async (target) => {
    await fromMenu(page, "File", "Make a tour…");
    await press(page, "Add the current view");
    await page.getByRole("combobox", { name: "Highlight" }).last().selectOption(target);
    const address = await page.getByRole("textbox", { name: "Link" }).inputValue();
    await press(page, "Close");
    return address;
  };
  const last = (tab) => tab.locator('.environment[data-points="20"]');
  const cell = (tab) => tab.locator(".cm-line", { hasText: "cell!^2[null]" });
  await last(page).scrollIntoViewIfNeeded();
  await page.locator('.environment[data-points="2"]').dispatchEvent("pointerover");
  await cell(page).waitFor();
  await add("");
  await press(page, "Classes");
  await add("x6 in cell");
  const address = await add("line 160");

  const reader = await openTab(await newProfile(t), address);
  const comesIntoView = async (part) => {
    for (let tries = 0; !(await isInView(part)); tries++) assert.ok(tries < 300, `${part}`);
  };
  const outline = (part) => part.evaluate((element) => getComputedStyle(element).outlineStyle);
  await comesIntoView(reader.locator('.environment[data-points="19"]'));
  await comesIntoView(cell(reader));
  for (const spot of ["x6 in cell", "line 160"]) {
    await press(reader, "Next");
    const part = reader.locator(`[data-spot="${spot}"]`);
    await comesIntoView(part);
    assert.equal(await outline(part), "solid");
  }

  const spot = '"]{}*{display:none}</style><b>';
  const stop = { source: "a![]", view: new URLSearchParams({ spot, scrolled: spot }).toString() };
  await reader.goto(linkTo({ ...stop, tour: [stop] }));
  await shows(reader, ".lesson", "1 of 1");
  assert.equal(
    await reader.locator(".lesson style").evaluate((own) => own.sheet.cssRules.length),
    1,
  );
});
