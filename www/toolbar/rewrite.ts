import { Engine } from "../engine/client.ts";
import { currentLink, openUndoably } from "../state/address.ts";
import { report } from "../state/analysis.ts";
import { notify, notifyFailure } from "../state/notices.ts";
import { workspace } from "../state/workspace.ts";

/** Rewrites the source in pitally's own notation. */
export async function rewrite(labels: boolean): Promise<void> {
  const before = workspace.value;
  const {
    notation: _notation,
    system: _system,
    scope: _scope,
    constants: _constants,
    ...options
  } = before.options;
  // The new text is in a notation whose systems are closed.
  if (options.open === "auto" && report.value?.open && report.value.notation !== "pitally") {
    options.open = true;
  }
  const engine = new Engine();
  try {
    const { text: source } = await engine.call("rewrite", before.source, before.options, labels);
    if (workspace.value.source !== before.source) return;
    if (source === before.source) notify({ text: "The model is already written that way." });
    else openUndoably({ ...currentLink.value, source, options }, "Rewrote the model.");
  } catch (error) {
    notifyFailure("The model was not rewritten", error);
  } finally {
    engine.end();
  }
}
