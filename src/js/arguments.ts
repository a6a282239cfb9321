// Checks arguments before they reach the module, whose glue would coerce or trust them.

import { InputError } from "./errors.js";

/** Anything longer is past every limit, and could exhaust the module's memory on its way in. */
const LONGEST = 2 ** 24;

function bounded(value: string, name: string): string {
  if (value.length <= LONGEST) return value;
  const message = `${name} is too large: the limit is ${LONGEST.toLocaleString("en")} characters`;
  const span = { start: 0, end: 0, line: 1, column: 1 };
  throw new InputError(message, [{ severity: "error", message, span, help: null, related: null }]);
}

function kindOf(value: unknown): string {
  if (value === null || typeof value === "number") return String(value);
  return typeof value === "object" ? tagOf(value) : typeof value;
}

/** Unlike `instanceof`, this recognises values from another frame or context. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

function wrong(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`pitally: ${name} must be ${expected}, not ${kindOf(value)}`);
}

export function text(value: unknown, name: string): string {
  if (typeof value !== "string") throw wrong(name, "a string", value);
  return bounded(value, name);
}

/** The text of a model. Of a huge one, the engine gets enough to refuse it with its own limit. */
export function source(value: unknown): string {
  return text(typeof value === "string" ? value.slice(0, LONGEST) : value, "source");
}

/** Likewise, the bytes of a model's file. */
export function bytes(value: Uint8Array, name: string): Uint8Array {
  if (tagOf(value) !== "Uint8Array") throw wrong(name, "a Uint8Array", value);
  return value.subarray(0, LONGEST);
}

export function index(value: unknown, name: string): number {
  if (typeof value === "number" && value === value >>> 0) return value;
  throw wrong(name, "a whole number below 2^32", value);
}

export function integer(value: unknown, name: string): number {
  if (typeof value === "number" && Number.isInteger(value)) return value;
  throw wrong(name, "an integer", value);
}

export function callback(value: unknown, name: string): void {
  if (value != null && typeof value !== "function") throw wrong(name, "a function", value);
}

/** An object as JSON. A field that is `null` or `undefined` counts as left out. */
export function json(value: unknown, name: string): string {
  if (tagOf(value) !== "Object") throw wrong(name, "an object", value);
  return JSON.stringify(value, (key, field: unknown) => {
    // Half a surrogate pair has no UTF-8 form.
    if (typeof field === "string") return text(field, key).replace(/\p{Surrogate}/gu, "\ufffd");
    if (field == null) return undefined;
    const nested = tagOf(field) === "Object" || Array.isArray(field);
    if (nested || typeof field === "boolean" || Number.isFinite(field)) return field;
    throw wrong(`${key} in ${name}`, "plain data", field);
  });
}
