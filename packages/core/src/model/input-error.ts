/** An event or a setting that cannot be accepted. It changed nothing. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  /** The field or the key's path that is at fault, where there is one. */
  readonly field: string | undefined;

  constructor(message: string, field?: string) {
    super(message);
    this.field = field;
  }
}

/** A sound event, refused because there is no room for a new name in it. */
export class NameLimitError extends InputError {}

const MAX_SHOWN_LENGTH = 80;

/** Users' text as it may stand in a message: quoted, on one line, with no control characters, and short. */
export function show(value: unknown): string {
  const text = typeof value === "object" && value !== null ? describeObject(value) : String(value);
  const short = text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
  return typeof value === "string" ? JSON.stringify(short).replace(/\p{Cc}/gu, "\uFFFD") : short;
}

function describeObject(value: object): string {
  if (value instanceof Date) return String(value);
  return Array.isArray(value) ? "a list" : "an object";
}

/** An error such as `quantity "ten": expected a whole number from 1 to 999,999`. */
export function badField(field: string, value: unknown, expected: string): InputError {
  const found = value === undefined || value === null || value === "" ? "is missing" : show(value);
  return new InputError(`${field} ${found}: expected ${expected}`, field);
}
