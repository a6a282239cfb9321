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
import { followWindow } from "./layout/shape.ts";
import { followAddress } from "./state/address.ts";
import { followWorkspace } from "./state/analysis.ts";
import { followPointer } from "./state/view.ts";
import { restoreTheme } from "./toolbar/theme.ts";
import { causeOf } from "./wording.ts";

async function start(root: HTMLElement) {
  // This tells `guard.js` that the page has started, and it may already have said why it cannot.
  if (root.dataset.state === "refused") return;
  root.dataset.state = "started";
  restoreTheme();
  try {
    await loadEngine();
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
  followPointer();
  followWindow();
  root.replaceChildren();
  render(<App />, root);
  if (import.meta.env.PROD) {
    // Where service workers are refused, the page still works online.
    try {
      // For as long as this tab is open, the service worker keeps the release that it runs.
      navigator.locks
        .request(import.meta.url, { mode: "shared" }, () => new Promise(() => {}))
        .catch(() => {});
      await navigator.serviceWorker.register("./service-worker.js");
    } catch {}
  }
}

start(document.getElementById("page") ?? document.body);
