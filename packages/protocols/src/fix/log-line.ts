import { InputError } from "@quoteguard/core/model/input-error";
import { FixMessage, SOH, type TextField } from "./message.ts";
import { Tag } from "./tags.ts";

/** BeginString, and the delimiter after it: SOH, or what people and their tools put in its place. */
const BEGIN = new RegExp(`(?<!\\d)8=FIXT?\\.\\d\\.\\d *(${SOH}|\\||\\^A|\u2401|<SOH>|\\\\x01|\\\\u0001)`, "g");
const FIELD = /^\s*(\d{1,9})=(.*)$/s;

export interface LogLine {
  /** What stands before the first message, which is often a time stamp. */
  prefix: string;
  /** None, if the line is not FIX. Several, if the stream was saved with no line ends. */
  messages: FixMessage[];
}

/**
 * Reads one line of a FIX log. Lengths and checksums are not checked, since replacing the delimiter or masking a field
 * spoils them. Whatever follows the checksum is ignored.
 * @throws InputError if a message was cut short, which could turn a quantity of 100 into 1
 */
export function parseLogLine(line: string): LogLine {
  const starts = [...line.matchAll(BEGIN)];
  return {
    prefix: line.slice(0, starts[0]?.index),
    messages: starts.map((start, i) => parseLogged(line.slice(start.index, starts[i + 1]?.index), start[1])),
  };
}

function parseLogged(text: string, delimiter: string): FixMessage {
  const fields: TextField[] = [];
  for (const piece of text.split(delimiter)) {
    // A piece with no tag is the rest of free text that holds the delimiter.
    const field = FIELD.exec(piece);
    if (field === null) continue;
    const tag = Number(field[1]);
    fields.push([tag, field[2].trim()]);
    if (tag === Tag.CheckSum) return FixMessage.of(fields);
  }
  if (fields.some(([tag]) => tag === Tag.BodyLength)) {
    throw new InputError("the FIX message is cut short: it has no CheckSum (10)");
  }
  return FixMessage.of(fields);
}
