import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { Reload } from "./Reload.tsx";

export function Unfetched() {
  return (
    <p class="callout" role="alert">
      This part of the page could not be fetched. The connection may be down, or the site updated.{" "}
      <Reload />
    </p>
  );
}

/** A component whose code is fetched when it is first shown. */
export function lazy<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  const outcome = signal<{ Loaded?: ComponentType<Props> }>();
  const fetchIt = async () => {
    outcome.value = { Loaded: await load().catch(() => undefined) };
  };
  let asked = false;
  return (props: Props) => {
    if (!asked) fetchIt();
    asked = true;
    if (!outcome.value) return null;
    const { Loaded } = outcome.value;
    return Loaded ? <Loaded {...props} /> : <Unfetched />;
  };
}
