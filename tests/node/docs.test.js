// Runs every model, command and program in the manual. The word after a fence says how:
//
//   pi            every assertion is proved; `pi violated`, `pi unknown` and `pi error` give that.
//                 A further word, as in `pi proved a.pi`, saves the model under that name
//   console       each `$` line that calls pitally prints what follows it; `…` stands for anything
//   sh            each line that calls pitally is accepted
//   js            runs, and each `console.log(…); // text` prints that text
//   rust          runs as a documentation test

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { after, test } from "node:test";
import { buildNative } from "../../scripts/lib/native.js";
import { read, root } from "./support.js";

const { command } = buildNative("dev");
const native = { command, folder: dirname(command) };
const scratch = fs.mkdtempSync(join(tmpdir(), "pitally-docs-"));
after(() => fs.rmSync(scratch, { recursive: true }));
fs.cpSync(join(root, "models"), join(scratch, "models"), { recursive: true });
fs.mkdirSync(join(scratch, "node_modules"));
fs.symlinkSync(root, join(scratch, "node_modules/pitally"), "junction");

function execute(program, words, { input = "", cwd = scratch } = {}) {
  const env = { ...process.env, PATH: native.folder + delimiter + process.env.PATH, NO_COLOR: "1" };
  delete env.PITALLY_SITE;
  const { status, stdout, stderr } = spawnSync(program, words, { cwd, env, input });
  return { status, printed: `${stdout}${stderr}` };
}

const shell = (line) => execute("sh", ["-c", `exec 2>&1; ${line}`]);
const callsPitally = (line) => /(^|[|(] ?)pitally /.test(line);

function assertShown(printed, shown) {
  const literal = (part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const line = (text) =>
    text.trim() === "…" ? "(?:.*\n)*" : `${text.trimEnd().split("…").map(literal).join(".*")} *\n`;
  const pattern = new RegExp(`^${shown.trimEnd().split("\n").map(line).join("")}$`);
  assert.ok(pattern.test(`${printed.trimEnd()}\n`), `shown:\n${shown}\nprinted:\n${printed}`);
}

const RUNNERS = {
  pi(code, expectation = "proved", name = undefined) {
    if (name) fs.writeFileSync(join(scratch, name), code);
    const expected = ["proved", "violated", "error", "unknown"].indexOf(expectation);
    const { status, printed } = execute(native.command, ["check", "-"], { input: code });
    assert.equal(status, expected, `expected ${expectation}:\n${printed}`);
  },
  console(code) {
    for (const [, line, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      if (!callsPitally(line)) continue;
      const { status, printed } = shell(line);
      if (shown.trim()) assertShown(printed, shown);
      else assert.ok([0, 1, 3].includes(status), `${line}\n${printed}`);
    }
  },
  sh(code) {
    RUNNERS.console(code.replace(/^(?=.)/gm, "$$ "));
  },
  js(code) {
    const { status, printed } = execute(process.execPath, ["--input-type=module"], { input: code });
    assert.equal(status, 0, printed);
    for (const [, shown] of code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)) {
      assertShown(printed, `…\n${shown}\n…`);
    }
  },
  rust(code) {
    const file = join(scratch, "example.md");
    fs.writeFileSync(file, `\`\`\`rust\n${code}\`\`\`\n`);
    const library = `--extern=pitally=${join(native.folder, "libpitally.rlib")}`;
    const words = ["--test", file, "--edition=2024", library, "-L", join(native.folder, "deps")];
    assert.match(execute("rustdoc", words, { cwd: root }).printed, /ok\. 1 passed/);
  },
};

test("the runners can fail", () => {
  assert.throws(() => RUNNERS.pi("(new a) a![]; assert a: outputs = 0"));
  assert.throws(() => RUNNERS.pi("0", "misspelt"));
  assert.throws(() => RUNNERS.console("$ pitally --version\n…\npitally 0.0.0\n"));
  assert.throws(() => RUNNERS.sh("pitally check missing.pi\n"));
  assert.throws(() => RUNNERS.js("console.log(1); // 2\n"));
});

const pages = fs.readdirSync(join(root, "docs"), { recursive: true }).map((name) => `docs/${name}`);
const { scripts } = JSON.parse(read("package.json"));
const FENCED = /^(`{3,})([^`\n]*)\n(.*?)^\1$/gms;

for (const page of ["README.md", "pkg/README.md", ...pages].filter((name) =>
  name.endsWith(".md"),
)) {
  test(page, async (context) => {
    const text = read(page);
    for (const { 2: info, 3: code, index } of text.matchAll(FENCED)) {
      const [language, ...words] = info.trim().split(/\s+/);
      if (!Object.hasOwn(RUNNERS, language)) continue;
      const line = text.slice(0, index).split("\n").length;
      await context.test(`${info} at line ${line}`, () => RUNNERS[language](code, ...words));
    }
    for (const [, script] of text.matchAll(/npm run ([a-z][\w:-]*)/g)) {
      assert.ok(script in scripts, `there is no \`npm run ${script}\``);
    }
    const prose = text.replace(FENCED, "").replace(/`[^`]*`/g, "");
    for (const [, target] of prose.matchAll(/\]\(([^)#:]+)[)#]/g)) {
      assert.ok(fs.existsSync(join(root, dirname(page), target)), `there is no ${target}`);
    }
  });
}
