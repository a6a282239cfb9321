/// <reference lib="es2024.collection" />

import { render } from "preact";
import "./fonts/fonts.css";
import "./styles/theme.css";
import "./styles/base.css";
import "./widgets/widgets.css";
import "./widgets/overlays.css";
import "./layout/layout.css";
import { App } from "./App.tsx";
import { loadEngine } from "./engine/client.ts";
import { firstStarted } from "./engine/start.ts";
import { followWindow } from "./layout/shape.ts";
import { followAddress } from "./state/address.ts";
import { afterFirstResults, followFrame } from "./state/analysis.ts";
import { followPointer } from "./state/view.ts";
import { warmWhileIdle } from "./state/warming.ts";
import { followWorkspace } from "./state/work.ts";
import { restoreTheme } from "./toolbar/theme.ts";
import { causeOf } from "./wording.ts";

const WORKER_PATIENCE_MS = 150;
const OFFLINE_PATIENCE_MS = 1000;

async function start(root: HTMLElement) {
  // This tells `guard.js` that the page has started, and it may already have said why it cannot.
  if (root.dataset.state === "refused") return;
  root.dataset.state = "started";
  restoreTheme();
  try {
    // Only a link needs the engine before the page can show.
    const loading = loadEngine();
    if (location.hash) await loading;
    else loading.catch(() => {});
  } catch (error) {
    root.replaceChildren();
    render(
      <p class="splash" role="alert">
        The engine could not be loaded ({causeOf(error)}). Check the connection and reload. The page
        must come from a web server, and the browser must allow WebAssembly.
      </p>,
      root,
    );
    return;
  }
  // In this order, the worker is already at work while the page writes a change into its link.
  followWorkspace();
  followAddress();
  followFrame();
  followPointer();
  // A worker needs this thread in order to start. Once it has, it analyses while the panes are drawn.
  await Promise.race([firstStarted, new Promise((done) => setTimeout(done, WORKER_PATIENCE_MS))]);
  followWindow();
  root.replaceChildren();
  render(<App />, root);
  warmWhileIdle();
  if (import.meta.env.PROD) {
    // Where service workers are refused, the page still works online.
    try {
      // For as long as this tab is open, the service worker keeps the release that it runs.
      navigator.locks
        .request(import.meta.url, { mode: "shared" }, () => new Promise(() => {}))
        .catch(() => {});
      // The copy for offline use must take nothing from the first verdict.
      await loadEngine();
      await afterFirstResults(OFFLINE_PATIENCE_MS);
      await navigator.serviceWorker.register("./service-worker.js");
    } catch {}
  }
}

start(document.getElementById("page") ?? document.body);
