// A stepper for each constant. Its value is an option, so the link keeps it and the text stays as it is.

import type { Constant } from "pitally";
import { outline } from "../state/analysis.ts";
import { setOptions, update, workspace } from "../state/workspace.ts";

const LARGEST = 2 ** 31 - 1;

const declarations = (source: string) => source.match(/\bconst\s[^;\n]*/g)?.join(";");

/** Takes in an edit. One that changes a constant means the text's values, and not the steppers'. */
export function edit(source: string): void {
  const { source: before, options } = workspace.peek();
  const { constants, ...others } = options;
  const resets = constants && declarations(before) !== declarations(source);
  update({ source, options: resets ? others : options });
}

/** `undefined` goes back to the text's value. */
function give(name: string, value: number | undefined) {
  const { [name]: _before, ...others } = workspace.peek().options.constants ?? {};
  const constants = value === undefined ? others : { ...others, [name]: value };
  setOptions({ constants: Object.keys(constants).length > 0 ? constants : undefined });
}

type Props = Pick<Constant, "name"> & { written: number | undefined; given: number | undefined };

function Stepper({ name, written, given }: Props) {
  const value = given ?? written ?? 0;
  const set = (next: number) => give(name, next === written ? undefined : next);
  const commit = (field: HTMLInputElement) => {
    const typed = field.valueAsNumber;
    if (Number.isInteger(typed) && Math.abs(typed) <= LARGEST) set(typed);
    else field.value = String(value);
  };
  return (
    <span class="constant">
      <code>{name}</code>
      <button type="button" aria-label={`Lower ${name}`} onClick={() => set(value - 1)}>
        −
      </button>
      <input
        type="number"
        aria-label={`Value of ${name}`}
        value={value}
        onChange={({ currentTarget }) => commit(currentTarget)}
      />
      <button type="button" aria-label={`Raise ${name}`} onClick={() => set(value + 1)}>
        +
      </button>
      {given !== undefined && (
        <button type="button" class="link" onClick={() => give(name, undefined)}>
          {written === undefined ? "Reset" : `Back to ${written}`}
        </button>
      )}
    </span>
  );
}

export function Constants() {
  const given = new Map(Object.entries(workspace.value.options.constants ?? {}));
  const written = new Map(outline.value?.constants.map((one) => [one.name, one.written]));
  // A value that the engine refuses leaves no outline, and must still be there to take back.
  const names = [...new Set([...written.keys(), ...given.keys()])];
  if (names.length === 0) return null;
  return (
    <fieldset class="constants" aria-label="Constants">
      {names.map((name) => (
        <Stepper key={name} name={name} written={written.get(name)} given={given.get(name)} />
      ))}
    </fieldset>
  );
}
