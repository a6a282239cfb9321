import type { ComponentChildren } from "preact";
import { outdated, stale } from "../state/analysis.ts";

type Props = {
  run(): void;
  unless?: boolean;
  label?: string;
  class?: string;
  children: ComponentChildren;
};

/**
 * A button that acts on current results. When it cannot act it keeps the focus, which a disabled
 * button would drop in the middle of keyboard use.
 */
export function Action({ run, unless = false, label, children, ...rest }: Props) {
  const idle = unless || stale.value;
  return (
    <button
      type="button"
      aria-disabled={idle}
      data-between-keys={(idle && !unless && !outdated.value) || undefined}
      aria-label={label}
      title={label}
      onClick={() => idle || run()}
      {...rest}
    >
      {children}
    </button>
  );
}
