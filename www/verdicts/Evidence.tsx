import { Engine } from "../engine/client.ts";
import { download, fileStem } from "../files/saving.ts";
import { notifyFailure } from "../state/notices.ts";
import { workspace } from "../state/workspace.ts";
import { Action } from "../widgets/Action.tsx";

/** In a worker of its own, since those of the page may have been stopped. */
async function save(name: string, type: string, assertion?: number) {
  const { source, options } = workspace.value;
  const engine = new Engine();
  try {
    await engine.call("analyse", source, options);
    download(`${fileStem()}${name}`, await engine.call("evidence", assertion), type);
  } catch (error) {
    notifyFailure("The file could not be made", error);
  } finally {
    engine.end();
  }
}

/** Saves the model's certificate, or the nets of the assertion at this position. */
export function Evidence({ nets }: { nets?: number }) {
  return (
    <p class="remedy">
      {nets !== undefined && (
        <Action class="link" run={() => save(".pnml", "application/xml", nets)}>
          Save the net (PNML)
        </Action>
      )}
      <Action class="link" run={() => save(".certificate.json", "application/json")}>
        Save the certificate
      </Action>
    </p>
  );
}
