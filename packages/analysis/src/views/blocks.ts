import { Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import type { Rules } from "@quoteguard/core/rules/rules";
import { Block, Book } from "@quoteguard/core/rules/thresholds/rows";
import type { ClassBlock, Page } from "@quoteguard/protocols/admin/state";
import type { Provenance } from "./provenance.ts";
import { compareNames, paged, type Selection, visibleBadges } from "./selection.ts";

/** The blocks that a market maker can lift itself. Those of a locked group go with its lock, and are left out. */
export function viewBlocks(rules: Rules, selection: Selection, provenance?: Provenance): Page<ClassBlock> {
  const { directory, groups } = rules.merge;
  const isVisible = visibleBadges(directory, selection);
  const blocks = directory
    .names(Space.Badge)
    .flatMap((_, badge) => (isVisible(badge) && !groups.locked[badge] ? blocksOf(rules, badge, provenance) : []))
    .sort((a, b) => compareNames(a.badge, b.badge) || compareNames(a.class, b.class));
  return paged(blocks, selection, (block) => [block.badge, block.class]);
}

function blocksOf(
  { shard: { books }, merge: { directory } }: Rules,
  id: number,
  provenance?: Provenance,
): ClassBlock[] {
  const badge = directory.names(Space.Badge)[id];
  const held = books.held[id] === 1;
  const blocks: ClassBlock[] = [];
  const except: string[] = [];
  for (let book = books.first(id, Id.All); book !== 0; book = books.next(book, id, Id.All)) {
    const optionsClass = books.rows.words[book + Book.Class];
    const name = directory.className(optionsClass);
    const cause = provenance?.ofBlock(id, optionsClass);
    const block = books.rows.words[book + Book.Block];
    if (block === Block.UntilDecrement) blocks.push({ badge, class: name, needs: "decrement", cause });
    else if (block === Block.UntilReentry && !held) blocks.push({ badge, class: name, needs: "reenter", cause });
    else if (block === Block.None && held) except.push(name);
  }
  if (held)
    blocks.push({ badge, class: "*", needs: "reenter", except: except.sort(), cause: provenance?.ofBlock(id, Id.All) });
  return blocks;
}
