// Tells tokens apart by their look alone, which serves every notation. Only the engine parses.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import type { Notation } from "pitally";

const NAME = /^[\p{L}\p{N}_]+['′’]*/u;

export const KEYWORDS =
  "new def const tau assert partition by calculus unreachable reachable never implies outputs inputs public secret assume expect rule".split(
    " ",
  );
const COLOURED = new Set([
  ...KEYWORDS,
  ..."agent in out open at all if case of go goto enter accept exit expel merge local s2s p2c c2p".split(
    " ",
  ),
]);

/** These are words of the language only in an assertion. */
export const CLAIM_WORDS = "no deadlock except stuck and or not".split(" ");

/** The comments that some notations add. In the others, these signs replicate. */
const COMMENTS: Record<string, RegExp> = { mwb: /^\(\*/, applied: /^\(\*/, ccs: /^\*.*/ };

const modelIn = (notation: Notation) =>
  StreamLanguage.define({
    startState: () => ({ until: "" }),
    token(stream, state) {
      const own = COMMENTS[notation];
      if (!state.until && (stream.match("/*") || (own && stream.match(own)))) {
        state.until = { "/*": "*/", "(*": "*)" }[stream.current()] ?? "";
        return "comment";
      }
      if (state.until) {
        if (!stream.skipTo(state.until)) stream.skipToEnd();
        if (stream.match(state.until)) state.until = "";
        return "comment";
      }
      if (stream.sol() && stream.match(/^\s*(%|--).*/)) return "comment";
      // `#global` and `(# x)` are other tools' syntax, not comments.
      const opensRestriction = stream.string.charAt(stream.pos - 1) === "(";
      if (!opensRestriction && stream.match(/^(#(?!global)|\/\/).*/)) return "comment";
      if (!opensRestriction && stream.match(/^\^(\{[^}]*\}|[\p{L}\p{N}_'′’]+)/u))
        return "labelName";
      // Elsewhere these two are names.
      if (stream.match(/^(par|sum)(?=\s+\S+\s+in\s)/)) return "keyword";
      if (stream.match(/^[ντ]/)) return "keyword";
      if (stream.match(/^[!?*∗]/)) return "operator";
      if (stream.match(NAME)) {
        const word = stream.current();
        const inClaim = () =>
          /\bassert\b[^;]*$/.test(stream.string.slice(0, stream.start).slice(-400));
        return COLOURED.has(word) || (CLAIM_WORDS.includes(word) && inClaim()) ? "keyword" : null;
      }
      stream.next();
      return null;
    },
    languageData: { commentTokens: { line: "#" }, wordChars: "_'" },
  });

const colours = HighlightStyle.define([
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.labelName, class: "token-label" },
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.operator, class: "token-action" },
]);

export const language = (notation: Notation) => [modelIn(notation), syntaxHighlighting(colours)];
