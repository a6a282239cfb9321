import type { Domain, Numeric } from "pitally";
import { Fragment } from "preact";
import { useEffect, useState } from "preact/hooks";
import { setOptions, update, workspace } from "../state/workspace.ts";
import { Choice } from "../widgets/Choice.tsx";

type FieldProps = {
  label: string;
  value: string;
  placeholder: string;
  /** What the text must look like, and how to say so. */
  form?: { pattern: RegExp; message: string };
  set(text: string): void;
};

function Field({ label, value, placeholder, form, set }: FieldProps) {
  const [refused, setRefused] = useState<string | null>(null);
  useEffect(() => setRefused(null), [value]);
  const commit = (text: string) => {
    const acceptable = text === "" || !form || form.pattern.test(text);
    setRefused(acceptable ? null : text);
    if (acceptable) set(text);
  };
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="text"
        value={refused ?? value}
        placeholder={placeholder}
        aria-invalid={refused !== null}
        onChange={({ currentTarget }) => commit(currentTarget.value.trim())}
      />
      {refused !== null && <span role="alert">{form?.message}</span>}
    </label>
  );
}

/** Thousands may be set apart, as in `100,000`, `100 000` or `100.000`. */
const COUNT = {
  pattern: /^(\d{1,9}|\d{1,3}([\s,._'’]\d{3}){1,2})$/,
  message: "Give a whole number below a billion, such as 3 or 100,000.",
};
const COUNTS = {
  pattern: /^(none|\d{1,9}([\s,]+\d{1,9})*)$/,
  message: "Give whole numbers, such as 1, 2, 4, or “none”.",
};

function CountField(props: {
  label: string;
  option: "wideningDelay" | "maxIterates" | "searchBudget";
  placeholder: string;
}) {
  return (
    <Field
      {...props}
      value={String(workspace.value.options[props.option] ?? "")}
      form={COUNT}
      set={(text) =>
        setOptions({ [props.option]: text ? Number(text.replace(/\D/g, "")) : undefined })
      }
    />
  );
}

type SwitchProps = {
  label: string;
  option: "widening" | "coalesced" | "verdictsOnly";
  usual?: boolean;
};

function Switch({ label, option, usual = true }: SwitchProps) {
  return (
    <label class="switch">
      <input
        type="checkbox"
        checked={workspace.value.options[option] ?? usual}
        onChange={({ currentTarget: { checked } }) =>
          setOptions({ [option]: checked === usual ? undefined : checked })
        }
      />
      {label}
    </label>
  );
}

/** The switches for experiments. */
export function Settings() {
  const { options } = workspace.value;
  const { thresholds } = options;
  // A new key makes new fields, without the texts that the old ones refused.
  const [restored, setRestored] = useState(0);
  const restore = () => {
    // Opening a system changes the question, and is no experiment.
    const { notation, system, scope, constants, open, fullestTables } = options;
    update({ options: {} });
    setOptions({ notation, system, scope, constants, open, fullestTables });
    setRestored(restored + 1);
  };
  return (
    <fieldset class="panel settings" aria-label="Settings">
      <Fragment key={restored}>
        <Choice<Domain>
          label="Names"
          choices={{ markers: "labels and markers", labels: "labels alone" }}
          value={options.domain ?? "markers"}
          choose={(domain) => setOptions({ domain: domain === "markers" ? undefined : domain })}
        />
        <Choice<Numeric>
          label="Counts"
          choices={{
            product: "intervals and equalities",
            intervals: "intervals alone",
            equalities: "equalities alone",
          }}
          value={options.numeric ?? "product"}
          choose={(numeric) => setOptions({ numeric: numeric === "product" ? undefined : numeric })}
        />
        <Choice<"auto" | "true" | "false">
          label="Extra methods"
          choices={{ auto: "with the default settings", true: "on", false: "off" }}
          value={`${options.extraMethods ?? "auto"}`}
          choose={(choice) =>
            setOptions({ extraMethods: choice === "auto" ? undefined : choice === "true" })
          }
        />
        <Switch label="Widening" option="widening" />
        <Switch label="Coalesced product" option="coalesced" />
        <Switch label="Verdicts only" option="verdictsOnly" usual={false} />
        <CountField label="Widening delay" option="wideningDelay" placeholder="0" />
        <Field
          label="Thresholds"
          value={thresholds ? thresholds.join(", ") || "none" : ""}
          placeholder="1"
          form={COUNTS}
          set={(text) =>
            setOptions({ thresholds: text ? (text.match(/\d+/g) ?? []).map(Number) : undefined })
          }
        />
        <CountField
          label="Cap on iterates"
          option="maxIterates"
          placeholder={options.widening === false ? "50" : "none"}
        />
        <CountField label="Search budget" option="searchBudget" placeholder="100,000" />
        <Field
          label="Keys of your own"
          value={options.partition ?? ""}
          placeholder="channel, 1 by c0"
          set={(partition) => setOptions({ partition: partition || undefined })}
        />
      </Fragment>
      <button type="button" onClick={restore}>
        Restore the defaults
      </button>
    </fieldset>
  );
}
