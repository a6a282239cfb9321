// How the text is read: in which notation, as which system, and whether that runs alone.

import type { Notation, ReadingChoice, Scope } from "pitally";
import { outline, report, stale } from "../state/analysis.ts";
import { fold } from "../state/view.ts";
import { setOptions, workspace } from "../state/workspace.ts";
import { Action } from "../widgets/Action.tsx";
import { Choice } from "../widgets/Choice.tsx";
import { Prose } from "../widgets/Prose.tsx";
import { capitalised } from "../wording.ts";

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

const SCOPES: Record<Scope, string> = {
  narrow: "as little as it can",
  prefixes: "the prefixes that lead to it",
  wide: "all of its bracket",
};

export const READING = "reading";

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

/** A button for each other way to read the text at this place. */
export function Alternatives({ of }: { of: ReadingChoice }) {
  return of.alternatives.map(({ label, options }) => (
    <Action key={label} run={() => setOptions(options)}>
      <Prose>{label}</Prose>
    </Action>
  ));
}

/** Which definition is run, where the text has no system of its own or the user has picked one. */
function SystemChoice() {
  const chosen = workspace.value.options.system;
  const taken = chosen ?? report.value?.reading.system;
  if (!taken) return null;
  const names = [taken, ...(outline.value?.labels.flatMap((one) => one.definition ?? []) ?? [])];
  return (
    <Choice<string>
      label="System"
      choices={{
        "": chosen ? "recognise it" : `${taken} (recognised)`,
        ...Object.fromEntries(names.map((name) => [name, name])),
      }}
      value={chosen ?? ""}
      choose={(system) => setOptions({ system: system || undefined })}
    />
  );
}

/** Offered first as an alternative, and from then on here. */
function ScopeChoice() {
  const { scope } = workspace.value.options;
  if (!scope) return null;
  return (
    <Choice<Scope | "">
      label="A restriction covers"
      choices={{ "": "what the notation says", ...SCOPES }}
      value={scope}
      choose={(other) => setOptions({ scope: other || undefined })}
    />
  );
}

function Doubt({ of }: { of: ReadingChoice }) {
  const advice = of.alternatives.length === 0 && of.advice ? ` ${capitalised(of.advice)}.` : "";
  return (
    <p class="remedy">
      <span>
        <Prose>{`${capitalised(of.text)} (line ${of.span.line}).${advice}`}</Prose>
      </span>
      <Alternatives of={of} />
    </p>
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
      {report.value?.reading.choices[0] && ", but…"}
    </button>
  );
}

/** Leads from a message that names one of these options to where the page has it. */
export function ReadingLink({ help }: { help: string }) {
  const [open, toggle] = fold(READING);
  if (open || !/option `(open|system|scope|notation)`/.test(help)) return null;
  return (
    <button type="button" class="link" onClick={toggle}>
      Show the options
    </button>
  );
}

export function Reading() {
  if (!fold(READING)[0]) return null;
  return (
    <fieldset class="panel how-read" aria-label="How the text is read">
      <NotationChoice />
      <SystemChoice />
      <ScopeChoice />
      <ContextSwitch />
      {report.value?.reading.choices.map((choice) => (
        <Doubt of={choice} />
      ))}
    </fieldset>
  );
}
