import assert from "node:assert/strict";
import { test } from "node:test";
import { fromMenu, linkTo, paste, shows, sourceOf, visit } from "./support.js";

test("an error is marked at its place, after text that is not ASCII", async (t) => {
  const page = await visit(t);
  await paste(page, "# 𝛑 é\n(new a) a![]; assert nowhere: outputs <= 1");
  await shows(page, ".diagnostic.error", "line 2");
  assert.equal(await page.locator(".flagged.error").textContent(), "nowhere");
});

test("another notation is recognised, and rewritten on request", async (t) => {
  const page = await visit(t);
  await paste(page, "(νx)(x<y>.0 | x(z).z<z>.0)");
  await shows(page, ".reading", "Read as textbook");
  await fromMenu(page, "File", "Rewrite with labels");
  await shows(page, ".cm-content", "x!^1[y]");
  await shows(page, ".reading", "Read as pitally");
});

test("a sign is coloured as a comment only in the notations where it starts one", async (t) => {
  const page = await visit(t, { source: "(* Two\nlines *) agent A(a) = a(x).0" });
  const comments = async () => (await page.locator(".token-comment").allTextContents()).join("");
  assert.equal(await comments(), "(* Twolines *)");
  await paste(page, "(*a?[]) # served");
  await shows(page, ".reading", "Read as pitally");
  assert.equal(await comments(), "# served");
});

test("something missing at the end is marked on the last character", async (t) => {
  const page = await visit(t);
  await paste(page, "(new a) a![] |\n\n");
  const mark = page.locator(".flagged.error");
  assert.equal(await mark.textContent(), "|");
  await mark.hover();
  await shows(page, ".cm-tooltip-lint", /expected/);
});

test("the usual keys edit, by whole characters and past the lines on screen", async (t) => {
  const page = await visit(t, { source: "0" });
  const after = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return sourceOf(page);
  };
  await paste(page, "  a𝛑e\u0301");
  assert.equal(await after("Delete", "Backspace", "Backspace"), "  a𝛑");
  assert.equal(await after("ArrowLeft", "Delete"), "  a");
  assert.equal(await after("Enter", "b"), "  a\n  b");
  assert.equal(await after("Home", "Shift+Home", "Backspace", "Backspace"), "  ab");
  assert.equal(await after("ControlOrMeta+Home", "Backspace", "End", "Space", "c"), "  ab c");
  assert.equal(await after("ControlOrMeta+Backspace"), "  ab ");

  await page.goto(linkTo({ source: `${"# a line\n".repeat(3000)}0` }));
  await shows(page, ".cm-content", "# a line");
  await after("ControlOrMeta+End");
  assert.equal(await after("ControlOrMeta+Shift+Home", "Delete", "z"), "z");
  await after("ControlOrMeta+z");
  assert.notEqual(await sourceOf(page), "z");
  assert.equal(await after("ControlOrMeta+Shift+Z"), "z");
});
