// Builds `pkg/`: the WebAssembly module, its glue, the wrapper around them, and their types.

import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { LISTING, speedFlags } from "./hot-code.js";
import { installNodeModules } from "./install.js";
import { moduleNotices } from "./licenses.js";
import { output, root, run, say, tool } from "./shell.js";
import { TARGET, wasmToolchain } from "./toolchain.js";

/** A wide margin: pages of it that are never used cost nothing. */
const STACK_BYTES = 8 * 2 ** 20;
/** With `opt-level = "z"`, this makes the module 13% smaller than `"s"` does, and 8% slower. */
const INLINE_THRESHOLD = 40;
const FEATURES = ["--locked", "--no-default-features", "--features", "js"];
/**
 * Gzip finds repeats only within 32 KiB. Keeping functions small and those of one name together
 * saves 6% of the download.
 */
const OPTIMISATIONS = [
  "-O2",
  "--one-caller-inline-max-function-size=40",
  "--reorder-functions-by-name",
  "--strip-debug",
];
const INPUTS = ["Cargo.toml", "Cargo.lock", "src", "scripts/bindgen", "scripts/lib"];

const pkg = join(root, "pkg");
const stampFile = join(pkg, ".stamp");

/**
 * The files at or under a path.
 * @param {string} path
 * @returns {string[]}
 */
function filesAt(path) {
  if (!fs.statSync(path).isDirectory()) return [path];
  return fs.readdirSync(path).flatMap((name) => filesAt(join(path, name)));
}

/** @param {string[]} paths */
function digest(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap((path) => filesAt(join(root, path))).sort()) {
    if (file !== stampFile) hash.update(file.slice(root.length)).update(fs.readFileSync(file));
  }
  return hash.digest("hex");
}

/**
 * The crates that end up in the module.
 * @returns {import("./licenses.js").Library[]}
 */
function shippedCrates() {
  const edges = ["--edges", "normal,no-proc-macro", "--prefix", "none"];
  const tree = output("cargo", ["tree", ...FEATURES, "--target", TARGET, ...edges]);
  const shipped = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const platform = ["--format-version=1", "--filter-platform", TARGET];
  /** @type {{ name: string, version: string, license: string, manifest_path: string }[]} */
  const crates = JSON.parse(output("cargo", ["metadata", ...FEATURES, ...platform])).packages;
  return crates
    .filter(({ name, version }) => shipped.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: dirname(crate.manifest_path) }));
}

/**
 * Compiles the crate, and returns the path of the module.
 * @param {import("./toolchain.js").Toolchain} toolchain
 * @param {string} profile
 * @param {string[]} crateFolders
 */
function compile({ cargo, flags, env, sysroot }, profile, crateFolders) {
  // Panic messages name source files, and must not name this machine's folders.
  const library = join(sysroot, "lib/rustlib/src/rust");
  const libraries = fs.existsSync(library) ? [library, fs.realpathSync(library)] : [];
  const registries = crateFolders.filter((folder) => folder !== root).map(dirname);
  const rustflags = [
    ...[...new Set(registries)].map((folder) => `--remap-path-prefix=${folder}=crates`),
    ...libraries.map((folder) => `--remap-path-prefix=${folder}=rust`),
    `-Clink-arg=-zstack-size=${STACK_BYTES}`,
    "-Csymbol-mangling-version=v0",
    `-Cllvm-args=-inline-threshold=${INLINE_THRESHOLD}`,
  ];
  const folder = join(root, "target/wasm-build");
  const what = ["--lib", "--crate-type", "cdylib", "--profile", profile, ...FEATURES];
  /** @param {string[]} own The flags for pitally's crate alone. */
  function build(own) {
    const where = ["--target", TARGET, "--target-dir", folder];
    run(cargo, ["rustc", ...what, ...where, ...flags, "--", ...own], {
      env: { ...env, CARGO_ENCODED_RUSTFLAGS: rustflags.join("\x1f") },
    });
    return join(folder, TARGET, profile, "pitally.wasm");
  }
  return build(profile === "wasm" ? speedFlags(build(LISTING), join(folder, "hot-code")) : []);
}

/**
 * Brings `pkg/` up to date. A quick build is larger and slower, and keeps function names.
 * @param {{ quick?: boolean }} [options]
 */
export function buildPackage({ quick = false } = {}) {
  installNodeModules();
  const profile = quick ? "wasm-quick" : "wasm";
  const inputs = digest(INPUTS);
  const stamp = () => `${profile} ${inputs} ${digest(["pkg"])}`;
  if (fs.existsSync(stampFile) && fs.readFileSync(stampFile, "utf8") === stamp()) return;

  const toolchain = wasmToolchain();
  say(`building the WebAssembly module${quick ? ", quickly" : ""}`);
  const crates = shippedCrates();
  const folders = crates.map(({ folder }) => folder);
  const compiled = compile(toolchain, profile, folders);

  fs.mkdirSync(pkg, { recursive: true });
  for (const name of fs.readdirSync(pkg)) {
    if (name !== "README.md") fs.rmSync(join(pkg, name), { recursive: true });
  }
  const bindgen = ["--locked", "--package", "pitally-bindgen", "--profile", "script"];
  run("cargo", ["run", ...bindgen, "--", compiled, pkg]);
  const module = join(pkg, "pitally_bg.wasm");
  fs.rmSync(`${module}.d.ts`);
  if (!quick) {
    say("optimising it with wasm-opt");
    tool("binaryen/bin/wasm-opt", [...OPTIMISATIONS, module, "--output", module]);
  }
  fs.copyFileSync(join(root, "src/report/types.d.ts"), join(pkg, "types.d.ts"));
  tool("typescript/bin/tsc", ["--project", "src/js"]);
  fs.writeFileSync(join(pkg, "licenses.txt"), moduleNotices(crates));
  fs.writeFileSync(stampFile, stamp());
}
