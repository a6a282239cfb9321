// Constants and their steppers, and the copies that numbers make.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeLink } from "../../pkg/index.js";
import { clickOn, model, press, settled, shows, sourceOf, verdictsOf, visit } from "./support.js";

const table = `${model("classic/dining-philosophers.pi")}assert x[eat] <= 2;\n`;
const field = (page) => page.getByRole("spinbutton", { name: "Value of N" });

test("stepping N from 3 to 8 keeps the verdicts right, and the link keeps N", async (t) => {
  const page = await visit(t, { source: table });
  for (let size = 4; size <= 8; size++) {
    await press(page, "Raise N");
    await shows(page, ".fold", `${size - 1} more of fork_{1..N}`);
    await settled(page);
    const few = size < 6 ? "proved" : "violated";
    assert.deepEqual(await verdictsOf(page), ["proved", "proved", "proved", few], `N = ${size}`);
  }
  assert.equal(await sourceOf(page), table);

  await press(page, "Share");
  const address = await page.getByRole("textbox", { name: "Link" }).inputValue();
  assert.deepEqual(decodeLink(address).options.constants, { N: 8 });
  assert.equal(await field(await visit(t, decodeLink(address))).inputValue(), "8");
});

test("a value that is too large can be taken back, and editing the line takes over", async (t) => {
  const page = await visit(t, { source: table, options: { constants: { N: 4 } } });
  await field(page).fill("1000000000");
  await field(page).press("Enter");
  await shows(page, ".diagnostic", "the model is too large");
  await press(page, "Back to 3");
  await shows(page, ".fold", "2 more of");

  await press(page, "Raise N");
  await clickOn(page, "const N");
  for (const key of ["End", "ArrowLeft", "Backspace", "6"]) await page.keyboard.press(key);
  await shows(page, ".fold", "5 more of");
  assert.equal(await field(page).inputValue(), "6");
});

test("the copies of a point are folded under it", async (t) => {
  const page = await visit(t, {
    source: "(new a)(par i in 1..4 a!^put[] | a?[]); assert a: outputs <= 4",
  });
  const copies = page.locator('[data-counter^="xput@"]');
  await shows(page, "tr.copies", "[0, 1]");
  assert.equal(await copies.count(), 0);
  await press(page.locator("tr.copies").first(), "each of 4 copies");
  await copies.nth(3).waitFor();
  await shows(page, ".token-keyword", "par");
});
