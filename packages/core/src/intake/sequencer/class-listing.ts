import { defaultClassOf } from "../../model/series.ts";
import type { Settings } from "../../model/settings.ts";
import { foldName } from "../../records/directory.ts";

/** Which roots form which class, as a configuration's `classes` has it. Every name here is in upper case. */
export class ClassListing {
  private readonly classes: Set<string>;
  private readonly roots: Map<string, string>;

  constructor(listed: Settings["classes"] = {}) {
    const classes = Object.entries(listed);
    this.classes = new Set(classes.map(([name]) => foldName(name)));
    this.roots = new Map(classes.flatMap(([name, roots]) => roots.map((root) => [foldName(root), foldName(name)])));
  }

  has(optionsClass: string): boolean {
    return this.classes.has(optionsClass);
  }

  /** `underlying` is what an exchange's directory says, where there is one. */
  classOfRoot(root: string, underlying?: string): string {
    return this.roots.get(root) ?? this.classNamed(underlying ?? defaultClassOf(root));
  }

  /** An event may name a class by any of its listed roots. */
  classNamed(name: string): string {
    return this.classes.has(name) ? name : (this.roots.get(name) ?? name);
  }
}
