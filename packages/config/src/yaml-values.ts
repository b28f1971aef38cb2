import { InputError } from "@quoteguard/core/model/input-error";
import { type Alias, type Document, isAlias, isMap, isNode, isScalar, isSeq, type Pair, type YAMLMap } from "yaml";
import type { KeyPath } from "./parse-with.ts";

/** With every alias written out. It is more than the largest file holds, and still a bound on aliases of aliases. */
const MAX_VALUES = 10_000_000;

interface Anchored {
  node: unknown;
  value: unknown;
  /** How many values it holds. */
  size: number;
}

/** A document as plain values. The library's own conversion searches the document for each alias, which is quadratic. */
export class YamlValues {
  readonly root: unknown;
  /** `undefined` while the anchored node itself is being read. */
  private readonly anchors = new Map<string, Anchored | undefined>();
  private readonly targets = new Map<Alias, unknown>();
  private readonly pairs = new Map<unknown, Map<unknown, Pair>>();
  private size = 0;

  constructor(
    private readonly document: Document,
    private readonly placeAt: (offset: number) => string,
  ) {
    this.root = this.read(document.contents);
  }

  /** The node at `path`, and the offset of the last key on the way to it that the file has. */
  locate(path: KeyPath): { node: unknown; offset: number } {
    let node: unknown = this.document.contents;
    let offset = this.document.contents?.range?.[0] ?? 0;
    for (const step of path) {
      const pair = this.pairs.get(node)?.get(step);
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const marker = pair?.key ?? node;
      if (isNode(marker)) offset = marker.range?.[0] ?? offset;
      if (isAlias(node)) node = this.targets.get(node);
    }
    return { node, offset };
  }

  private read(node: unknown): unknown {
    if (isAlias(node)) return this.resolve(node);
    if (!isNode(node)) return null;
    const sizeBefore = this.size++;
    if (node.anchor !== undefined) this.anchors.set(node.anchor, undefined);
    let value: unknown;
    if (isMap(node)) value = this.readMap(node);
    else if (isSeq(node)) value = node.items.map((item) => this.read(item));
    else if (isScalar(node)) value = node.value;
    if (node.anchor !== undefined) this.anchors.set(node.anchor, { node, value, size: this.size - sizeBefore });
    return value;
  }

  private resolve(alias: Alias): unknown {
    const anchored = this.anchors.get(alias.source);
    if (anchored === undefined) {
      throw this.fault(
        alias,
        `not valid YAML: the alias *${printable(alias.source)} follows no value with that anchor`,
      );
    }
    this.size += anchored.size;
    if (this.size > MAX_VALUES) {
      throw this.fault(
        alias,
        `not valid YAML: its aliases stand for more than ${MAX_VALUES.toLocaleString("en-US")} values`,
      );
    }
    this.targets.set(alias, anchored.node);
    return anchored.value;
  }

  /** Keys stay as written, since badge `0123` is not badge `123`. One that stands twice would lose its first value. */
  private readMap(map: YAMLMap): object {
    const pairs = new Map<unknown, Pair>();
    const values = new Map<string, unknown>();
    this.pairs.set(map, pairs);
    for (const pair of map.items) {
      const { key } = pair;
      if (!isScalar(key)) throw this.fault(isNode(key) ? key : map, "expected a name as the key");
      const isMerge = typeof this.read(key) === "symbol";
      const name = key.source ?? "";
      if (isMerge) {
        this.merge(pair, values);
      } else if (pairs.has(name)) {
        throw this.fault(key, `the key ${printable(name)} stands twice`);
      } else {
        pairs.set(name, pair);
        values.set(name, this.read(pair.value));
      }
    }
    return Object.fromEntries(values);
  }

  /** `<<` adds the keys that the map does not have of its own. */
  private merge({ key, value }: Pair, values: Map<string, unknown>): void {
    for (const source of [this.read(value)].flat()) {
      if (typeof source !== "object" || source === null || Array.isArray(source)) {
        throw this.fault(key, 'not valid YAML: << merges keys with values. As a name, write it "<<"');
      }
      for (const [name, merged] of Object.entries(source)) if (!values.has(name)) values.set(name, merged);
    }
  }

  private fault(node: unknown, cause: string): InputError {
    return new InputError(`${this.placeAt((isNode(node) && node.range?.[0]) || 0)}: ${cause}`);
  }
}

export function printable(text: unknown): string {
  return String(text)
    .slice(0, 200)
    .replace(/\p{Cc}/gu, "\uFFFD");
}
