import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { InputError } from "@quoteguard/core/model/input-error";
import { decodeText } from "@quoteguard/feed-adapter/files/encoding";
import { errorAt } from "@quoteguard/feed-adapter/files/file-error";
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import type { KeyPath, SettingsSource } from "./parse-with.ts";

const MAX_CONFIG_BYTES = 16 * 1024 * 1024;
/** Enough for every badge to share an anchored set, and still a bound on aliases of aliases. */
const MAX_ALIASES = 100_000;

export interface ConfigFile extends SettingsSource {
  value: unknown;
}

/** Reads YAML, of which JSON is a part, and remembers where each key stood. */
export async function readConfigFile(path: string): Promise<ConfigFile> {
  const lineCounter = new LineCounter();
  const document = parseDocument(await readText(path), {
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
    merge: true,
  });
  const placeAt = (offset: number): string => `${path}:${lineCounter.linePos(offset).line}`;

  const [fault] = [...document.errors, ...document.warnings];
  if (fault !== undefined) {
    const cause = fault.code === "MULTIPLE_DOCS" ? "a second document begins here" : fault.message;
    throw new InputError(`${placeAt(fault.pos[0])}: not valid YAML or JSON: ${printable(cause)}`);
  }
  keepKeysAsText(document, placeAt);
  return {
    value: toValue(document, path),
    placeOf: (keys) => placeAt(locate(document, keys).offset),
    textAt: (keys) => {
      const { node } = locate(document, keys);
      return isScalar(node) ? node.source : undefined;
    },
  };
}

async function readText(path: string): Promise<string> {
  try {
    const bytes = await buffer(createReadStream(path, { end: MAX_CONFIG_BYTES }));
    if (bytes.length > MAX_CONFIG_BYTES) throw new InputError("larger than 16 MiB, the limit for a configuration");
    // A no-break space comes with text pasted from a web page, and YAML does not take it for a space.
    return decodeText(bytes)
      .replace(/\r\n?/g, "\n")
      .replace(/^[ \u00a0]*([\w-]+:[ \u00a0]+)?/gm, (start) => start.replaceAll("\u00a0", " "));
  } catch (error) {
    throw errorAt(path, error);
  }
}

/** Badge `0123` is not badge `123`, and a key that stands twice would lose its first value. */
function keepKeysAsText(document: Document, placeAt: (offset: number) => string): void {
  visit(document, {
    Map(_, map): void {
      const seen = new Set<unknown>();
      for (const { key } of map.items) {
        const place = (): string => placeAt((isNode(key) ? key : map).range?.[0] ?? 0);
        if (!isScalar(key)) throw new InputError(`${place()}: expected a name as the key`);
        if (typeof key.value === "symbol") continue;
        key.value = key.source ?? "";
        if (seen.has(key.value)) throw new InputError(`${place()}: the key ${printable(key.value)} stands twice`);
        seen.add(key.value);
      }
    },
  });
}

function toValue(document: Document, path: string): unknown {
  try {
    return document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    throw new InputError(`${path}: not valid YAML: ${printable((error as Error).message)}`);
  }
}

/** The node at `path`, and the offset of the last key on the way to it that the file has. */
function locate(document: Document, path: KeyPath): { node: unknown; offset: number } {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    let marker: unknown;
    if (isMap(node)) {
      const pair = node.items.find(({ key }) => isScalar(key) && key.value === step);
      [marker, node] = [pair?.key, pair?.value];
    } else {
      marker = node = isSeq(node) ? node.items[Number(step)] : undefined;
    }
    if (isNode(marker)) offset = marker.range?.[0] ?? offset;
    if (isAlias(node)) node = node.resolve(document);
  }
  return { node, offset };
}

function printable(text: unknown): string {
  return String(text)
    .slice(0, 200)
    .replace(/\p{Cc}/gu, "\uFFFD");
}
