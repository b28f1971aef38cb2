import { expect, test } from "vitest";
import { ByteNames } from "../src/intake/byte-names.ts";
import { Intake } from "../src/intake/intake.ts";
import { Phrase, viewOf } from "../src/intake/phrase.ts";
import { Space } from "../src/records/directory.ts";

test("a phrase of any length is not found where one byte differs, or where the input ends too soon", () => {
  for (let length = 2; length <= 24; length++) {
    const text = "abcdefghijklmnopqrstuvwx".slice(0, length);
    const phrase = Phrase.of(text);
    const isIn = (input, limit = length) => phrase.isAt(viewOf(Buffer.from(input)), 0, limit);
    expect([isIn(text), isIn(text, length - 1)], text).toEqual([true, false]);
    for (const letter of text) expect(isIn(text.replace(letter, "?")), `${letter} of ${text}`).toBe(false);
  }
});

test("every badge is found by its bytes, before and after the table of spellings has grown", () => {
  const { sequencer } = new Intake({});
  const names = new ByteNames(sequencer.state.directory);
  const badges = Array.from({ length: 5000 }, (_, index) => `B${index}`);
  const ids = badges.map((badge) => sequencer.name(Space.Badge, badge));
  for (let round = 0; round < 3; round++) {
    expect(badges.map((badge) => names.badge(Buffer.from(` ${badge}0`), 1, 1 + badge.length))).toEqual(ids);
  }
});
