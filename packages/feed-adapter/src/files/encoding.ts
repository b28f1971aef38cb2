import { isUtf8 } from "node:buffer";
import { InputError } from "@quoteguard/core/model/input-error";
import iconv from "iconv-lite";

/** The first bytes, in hex, of what people take for a text file, and what to do about it. */
const NOT_TEXT: [RegExp, string][] = [
  [/^504b0304/, "a zip archive or an Excel workbook; unpack it, or save the sheet as CSV"],
  [/^d0cf11e0/, "an Excel workbook; save the sheet as CSV"],
  [/^255044462d/, "a PDF document"],
  [/^5041523115/, "a Parquet file; export it as CSV"],
  [/^(28b52ffd|fd377a585a|425a683.314159|377abcaf)/, "compressed with something other than gzip; unpack it first"],
  [/^7b5c727466/, "rich text; save it as plain text"],
];

/** How many bytes `wideEncodingOf` needs. */
export const SNIFFED_BYTES = 8;

/** UTF-16 or UTF-32, by the mark or the zero bytes at the start; undefined for one-byte text. Refuses other files. */
export function wideEncodingOf(start: Buffer): string | undefined {
  const hex = start.toString("hex", 0, SNIFFED_BYTES);
  for (const [signature, what] of NOT_TEXT) {
    if (signature.test(hex)) throw new InputError(`not a text file: it is ${what}`);
  }
  if (/^(fffe0000|(?!00)..000000)/.test(hex)) return "utf-32le";
  if (/^(0000feff|000000(?!00))/.test(hex)) return "utf-32be";
  if (/^(fffe|(?!00)..00)/.test(hex)) return "utf-16le";
  if (/^(feff|00(?!00))/.test(hex)) return "utf-16be";
  return undefined;
}

/** The text of a whole file in UTF-8, UTF-16, UTF-32 or Windows-1252, without its mark. */
export function decodeText(bytes: Buffer): string {
  return iconv.decode(bytes, wideEncodingOf(bytes) ?? (isUtf8(bytes) ? "utf-8" : "windows-1252"));
}
