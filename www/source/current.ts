import { signal } from "@preact/signals";
import type { Editor } from "./editor.ts";

/** The page's editor, once it is on screen. */
export const editor = signal<Editor | null>(null);
