import { decode, decodeLink, encodeLink, type Link } from "pitally";
import { loadEngine } from "../engine/client.ts";
import { openModel, openUndoably } from "../state/address.ts";
import { notifyFailure } from "../state/notices.ts";
import { linkToStop } from "../tours/tour.ts";

/** Far past the engine's limit on text in any encoding, and not worth reading into memory. */
const MOST_FILE_BYTES = 16 << 20;

/** No model starts with a brace and a quotation mark. */
function tourIn(text: string): Link | undefined {
  if (!/^\s*\{\s*"/.test(text)) return;
  const { version, tour } = JSON.parse(text);
  if (!Array.isArray(tour) || tour.length === 0) throw new Error("it is JSON, but no tour");
  if (version !== 1) throw new Error(`its version is ${version}, and this page reads version 1`);
  // The engine checks each field, as it does a link's.
  return linkToStop(decodeLink(encodeLink({ source: "", tour })).tour ?? [], 0);
}

async function openFile(file: File) {
  try {
    if (file.size > MOST_FILE_BYTES) throw new Error("it is far larger than a model may be");
    await loadEngine();
    const bytes = new Uint8Array(await file.arrayBuffer());
    const tour = tourIn(new TextDecoder().decode(bytes));
    if (tour) return openUndoably(tour, `Opened ${file.name}.`);
    openModel(decode(bytes), `Opened ${file.name}.`);
  } catch (error) {
    notifyFailure(`${file.name} was not opened`, error);
  }
}

export function pickFile(): void {
  const input = document.createElement("input");
  input.type = "file";
  input.onchange = () => input.files?.[0] && openFile(input.files[0]);
  input.click();
}

export function acceptDroppedFiles(): void {
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    openFile(file);
  });
}
