// What a text in another notation was read as, and the other ways to read it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { paste, pointAt, press, settled, shows, sourceOf, verdictsOf, visit } from "./support.js";

const NO_LOCK = `User1 = enter1.exit1.User1;
User2 = enter2.exit2.User2;
Sys = User1 | User2;
assert all: x[2] + x[5] <= 1;`;

test("users with no lock are violated whether pasted, typed, or pasted with a typo and mended", async (t) => {
  const page = await visit(t, null);
  const isViolated = async () => {
    await shows(page, ".verdicts:not(.stale) [data-verdict=violated]", "x[2] + x[5]");
    await settled(page);
    assert.deepEqual([await sourceOf(page), await verdictsOf(page)], [NO_LOCK, ["violated"]]);
    await paste(page, "a![]");
    await page.locator(".assertion").waitFor({ state: "detached" });
  };
  await paste(page, NO_LOCK);
  await isViolated();

  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("Delete");
  await page.keyboard.type(NO_LOCK);
  await isViolated();

  await paste(page, `(${NO_LOCK}`);
  await page.locator(".diagnostic.error").waitFor();
  await page.keyboard.press("ControlOrMeta+Home");
  await page.keyboard.press("Delete");
  await isViolated();
});

test("the reading is one click away, is linked to the text, and offers its alternatives", async (t) => {
  const page = await visit(t, null);
  await paste(page, "Good = go.stop.Good;\nBad = go.crash.0;\nassert unreachable crash;");
  await page.getByRole("button", { name: /^Read as CCS/ }).click();
  const system = page.getByRole("combobox", { name: "System" });
  await pointAt(page, "stop");
  await shows(page, ".as-read .pointed", /^stop\?\[\]$/);
  await page.locator(".piece", { hasText: "crash?[]" }).hover();
  await shows(page, ".editor .pointed", /^crash$/);

  await shows(page, ".assertion", "violated, but…");
  await page.locator(".caveat").getByRole("button", { name: /Good/ }).click();
  await shows(page, ".assertion", "proved");
  await shows(page, ".as-read pre", /Good;\s+assert/);
  await system.selectOption("recognise it");
  await shows(page, ".assertion", "violated, but…");

  await page.locator(".how-read").getByRole("button", { name: /Good/ }).click();
  await shows(page, ".assertion", "proved");
  assert.equal(await system.inputValue(), "Good");
  await press(page, "Edit this instead");
  await shows(page, ".reading", "Read as pitally, in any context");
  assert.match(await sourceOf(page), /stop\?\[\].*Good;\s+assert/s);
  assert.equal(await system.count(), 0);
});
