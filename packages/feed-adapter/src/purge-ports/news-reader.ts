import { foldName, Space } from "@quoteguard/core/records/directory";
import { Id, Kind, kindOf, NameWord, RelayWord, Size, Word } from "@quoteguard/core/records/layout";
import { NewsCode, type Purged, PurgedWord, type PurgeNews, StandingWord } from "@quoteguard/core/records/purge-news";
import { Records } from "@quoteguard/core/records/records";
import { TextBuffer } from "@quoteguard/core/records/text";
import { followRing, type Ring } from "@quoteguard/sharedarraybuffer-ring";

/** Calls `take` with the notifier's news as it comes, for as long as the thread lives. */
export function readNews(ring: Ring, take: (news: PurgeNews) => void): Promise<never> {
  const decoder = new NewsDecoder(new Records(ring.slots), take);
  return followRing(ring, (reader) => {
    for (; !reader.isEmpty; reader.advance(1)) decoder.read(reader.index * Size.Words);
  });
}

class NewsDecoder {
  private readonly text: TextBuffer = new TextBuffer();
  private readonly badges: string[] = [];
  private readonly classes: string[] = [];
  private readonly logins: string[] = [];
  private except: string[] = [];

  constructor(
    private readonly records: Records,
    private readonly take: (news: PurgeNews) => void,
  ) {}

  read(at: number): void {
    const { words } = this.records;
    const kind = kindOf(words[at + Word.Head]);
    const code: NewsCode = words[at + RelayWord.Code];
    if (kind === Kind.Text) this.text.collect(this.records, at);
    else if (kind === Kind.Name) this.define(words[at + NameWord.Space], words[at + Word.Owner], this.text.take());
    else if (code === NewsCode.Purged) this.take(this.purged(at));
    else if (code === NewsCode.Except) this.except.push(this.classes[words[at + Word.Class]]);
    else if (code === NewsCode.Standing) this.standing(words[at + Word.Owner], words[at + StandingWord.IsHeld] === 1);
    else this.take({ type: "live" });
  }

  private define(space: Space, id: number, name: string): void {
    if (space === Space.Badge) this.badges[id] = foldName(name);
    if (space === Space.Login) this.logins[id] = name;
    if (space !== Space.Class) return;
    this.classes[id] = name;
    this.take({ type: "class", name });
  }

  private purged(at: number): Purged {
    const { words, doubles } = this.records;
    const optionsClass = words[at + Word.Class];
    const login = words[at + PurgedWord.ReportedBy];
    return {
      type: "purged",
      seq: doubles[(at + PurgedWord.Seq) >> 1],
      seconds: words[at + Word.Seconds] >>> 0,
      nanos: words[at + Word.Nanos],
      badge: this.badges[words[at + Word.Owner]],
      class: optionsClass === Id.All ? "*" : this.classes[optionsClass],
      blocks: words[at + PurgedWord.Blocks] === 1,
      beginsBlock: words[at + PurgedWord.BeginsBlock] === 1,
      reportedBy: login === Id.None ? undefined : this.logins[login],
      again: words[at + PurgedWord.Again] === 1 || undefined,
    };
  }

  private standing(badge: number, isHeld: boolean): void {
    const { except } = this;
    this.except = [];
    this.take({ type: "standing", badge: badge === Id.None ? this.text.take() : this.badges[badge], isHeld, except });
  }
}
