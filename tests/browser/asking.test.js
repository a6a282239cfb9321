// Questions that are asked by clicks alone, and their answers on deadlock.

import assert from "node:assert/strict";
import { test } from "node:test";
import { verify } from "../../pkg/index.js";
import {
  clickOn,
  downloaded,
  linkTo,
  model,
  openTab,
  paste,
  pointAt,
  press,
  settled,
  shows,
  sourceOf,
  verdictsOf,
  visit,
} from "./support.js";

const TEXTBOOK = "(νm)(m<>.0 | m().p<>.m<>.0 | m().q<>.0) | !p().0 | !q().0";
const CCS = `User1 = 'p.enter1.exit1.'v.User1;
User2 = 'p.enter2.exit2.'v.User2;
Sem = p.v.Sem;
Sys = (User1 | User2 | Sem) \\ {p, v};`;
const PHILOSOPHERS = `F1 = up1.down1.F1; F2 = up2.down2.F2; F3 = up3.down3.F3;
P1 = 'up1.'up2.eat1.'down1.'down2.P1;
P2 = 'up2.'up3.eat2.'down2.'down3.P2;
P3 = 'up3.'up1.eat3.'down3.'down1.P3;
Table = (F1 | F2 | F3 | P1 | P2 | P3) \\ {up1, up2, up3, down1, down2, down3};`;

async function answered(page, claim, verdict) {
  await shows(page, `.assertion[data-verdict=${verdict}] .claim code`, claim);
  await settled(page);
}

async function askOf(page, text, question) {
  await clickOn(page, text);
  await press(page, question);
}

test("each question is asked of an unlabelled textbook term, and follows its points", async (t) => {
  const page = await visit(t, null);
  await paste(page, TEXTBOOK);
  await page.locator(".lead").first().waitFor();
  await askOf(page, "p<>", "Never at once with…");
  await clickOn(page, "q<>");
  await answered(page, "never p! and q!", "proved");
  await askOf(page, "m<>.0 | m().q", "Can it be reached?");
  await answered(page, "reachable 4", "proved");
  await askOf(page, "m().p", "Can it get stuck?");
  await answered(page, "never stuck 2", "violated");
  await askOf(page, "m().q", "Threads at most");
  await answered(page, "x[5] <= 1", "proved");
  await clickOn(page, "m)(");
  await page.getByRole("spinbutton", { name: "At most how many" }).fill("0");
  await press(page, "Outputs at most");
  await answered(page, "m: outputs <= 0", "violated");
  await press(page, "Can it deadlock?");
  await answered(page, "no deadlock", "violated");
  const verdicts = await verdictsOf(page);

  await page.locator(".cm-content").press("ControlOrMeta+Home");
  await page.keyboard.insertText("w<>.0 | ");
  await answered(page, "never stuck 3", "violated");
  assert.match(await sourceOf(page), /reachable 5;\n.*stuck 3;\n.*x\[6\]/);
  assert.deepEqual(await verdictsOf(page), verdicts);
});

test("each question is asked of CCS, and a reachable point has its run", async (t) => {
  const page = await visit(t, null);
  await paste(page, CCS);
  await shows(page, ".lead", "It never deadlocks");
  const from = await pointAt(page, "exit1");
  await page.mouse.click(...from);
  await press(page, "Never at once with…");
  await clickOn(page, "exit2");
  await answered(page, "never exit1 and exit2", "proved");
  await pointAt(page, "enter1");
  await page.mouse.down();
  await page.mouse.move(from[0] + 20, from[1], { steps: 2 });
  await page.mouse.up();
  await press(page, "Never both at once");
  await answered(page, "never enter1 and exit1", "proved");
  await askOf(page, "Sem =", "Threads at most");
  await answered(page, "x[Sem] <= 1", "proved");
  await askOf(page, "'p.enter2", "Can it get stuck?");
  await answered(page, "never stuck", "proved");
  await askOf(page, "exit2", "Can it be reached?");
  await answered(page, "reachable exit2", "proved");
  await press(page, "Can it deadlock?");
  await answered(page, "no deadlock", "proved");

  await press(page, "Load the run");
  await press(page, "States");
  await shows(page, ".states .wire text", "enter1");
  assert.equal(await page.locator(".state.stuck, .state.violating").count(), 0);
});

test("philosophers pasted as CCS are said to deadlock, one click shows how, and a mended table is proved", async (t) => {
  const page = await visit(t, null);
  await paste(page, PHILOSOPHERS);
  await shows(page, ".lead:first-child", "It can deadlock.");
  await press(page.locator(".lead").first(), "Show how");
  await shows(page, ".waiting", /P1 t\d+holds .*wants up2/);
  const drawn = await page.locator(".waiting").count();
  assert.ok(drawn >= 3);
  assert.equal(await page.locator(".waits .wire").count(), drawn);

  await page.waitForFunction(() => location.hash);
  const reader = await openTab(page.context(), page.url());
  await shows(reader, ".waiting", "wants up2");
  await press(reader, "States");
  await reader.locator(".state.stuck.current").waitFor();
  await reader.close();

  await paste(page, PHILOSOPHERS.replace("'up3.'up1", "'up1.'up3"));
  await shows(page, ".lead", "It never deadlocks");
  await press(page, "Can it deadlock?");
  await answered(page, "no deadlock", "proved");
});

test("a thread that is left waiting can be excused, and lemmas are read out and saved", async (t) => {
  const page = await visit(t, { source: "a![] | a?[] .b?[];\nassert no deadlock; # why not" });
  await press(page, "That is fine: excuse it");
  await answered(page, "no deadlock except 3", "proved");
  assert.match(await sourceOf(page), /\nassert no deadlock except 3; # why not$/);

  const source = model("beyond/table-of-any-size.pi");
  await page.goto(linkTo({ source, view: "why=0" }));
  await shows(page, ".reasons", "Whoever waits at");
  const certificate = await downloaded(page, () => press(page, "Save the certificate"));
  assert.equal(verify(source, certificate.text)[0].fault, null);
});
