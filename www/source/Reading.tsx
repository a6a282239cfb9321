// How the text is read: in which notation, and whether the system runs alone.

import type { Notation } from "pitally";
import { report, stale } from "../state/analysis.ts";
import { fold } from "../state/view.ts";
import { setOptions, workspace } from "../state/workspace.ts";
import { Choice } from "../widgets/Choice.tsx";

const NOTATIONS: Record<Notation, string> = {
  pitally: "pitally",
  textbook: "textbook",
  pifra: "pifra",
  jamesbound: "James Bound",
  stargazer: "Stargazer",
  mwb: "Mobility Workbench",
  pisa: "πSA",
  ccs: "CCS (CAAL, CWB)",
  pseuco: "pseuCo",
  applied: "applied π",
};

const READING = "reading";

function NotationChoice() {
  const chosen = workspace.value.options.notation;
  const recognised = !chosen && report.value && `${NOTATIONS[report.value.notation]} (recognised)`;
  return (
    <Choice<Notation | "">
      label="Notation"
      choices={{ "": recognised || "recognise it", ...NOTATIONS }}
      value={chosen ?? ""}
      choose={(notation) => setOptions({ notation: notation || undefined })}
    />
  );
}

function ContextSwitch() {
  const { open } = workspace.value.options;
  const chosen = open === "auto" ? report.value?.open === true : open === true;
  // The last report may still be that of the option that was just turned off.
  const declared = !chosen && !stale.value && report.value?.open === true;
  if (!chosen && report.value?.calculus.endsWith("ambients")) return null;
  return (
    <label class="switch">
      <input
        type="checkbox"
        checked={chosen || declared}
        disabled={declared}
        onChange={({ currentTarget }) => setOptions({ open: currentTarget.checked || undefined })}
      />
      {declared
        ? "The model's public line lets any context use those names"
        : "Let any context use the free names"}
    </label>
  );
}

/** Says how the text was read, and opens the choices. */
export function ReadingButton() {
  const [open, toggle] = fold(READING);
  const notation = workspace.value.options.notation ?? report.value?.notation;
  return (
    <button type="button" class="quiet drops reading" aria-expanded={open} onClick={toggle}>
      {notation ? `Read as ${NOTATIONS[notation]}` : "Notation"}
      {report.value?.open && ", in any context"}
    </button>
  );
}

export function Reading() {
  if (!fold(READING)[0]) return null;
  return (
    <fieldset class="panel" aria-label="How the text is read">
      <NotationChoice />
      <ContextSwitch />
    </fieldset>
  );
}
