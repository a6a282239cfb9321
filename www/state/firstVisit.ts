import { computed } from "@preact/signals";
import type { Link } from "pitally";
import { writeView } from "./viewText.ts";
import { NEW_OPTIONS, workspace } from "./workspace.ts";

/** Small enough to read at a glance, and its proof needs a widening. */
export const FIRST_VISIT: Link = {
  source: `# Two tokens go round for ever. Can there be three?
(new token)
( token![] | token![] | *token?[].token![] );
assert token: outputs <= 2;`,
  options: NEW_OPTIONS,
  view: writeView({ panes: ["verdicts", "analysis", "source"] }),
};

export const onFirstModel = computed(() => workspace.value.source === FIRST_VISIT.source);
