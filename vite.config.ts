import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { early } from "./www/build/early.ts";
import { guard } from "./www/build/guard.ts";
import { offline } from "./www/build/offline.ts";
import { preload } from "./www/build/preload.ts";
import { reference } from "./www/build/reference.ts";
import { workerAsEntry } from "./www/build/worker.ts";

const fromRoot = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  // Relative addresses let the site work from any sub-path.
  base: "./",
  publicDir: false,
  resolve: { alias: [{ find: /^pitally$/, replacement: fromRoot("pkg/index.js") }] },
  plugins: [
    workerAsEntry(),
    early(fromRoot("www/engine/start.ts")),
    preload(),
    guard(fromRoot("www/guard.js")),
    reference(
      ["language", "numbers", "deadlock", "protocols", "places", "notations"].map((name) =>
        fromRoot(`docs/${name}.md`),
      ),
    ),
    offline(fromRoot("www/offline/service-worker.ts")),
  ],
  worker: { format: "es" },
  build: {
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
  },
  server: { watch: { ignored: ["**/target/**"] } },
});
