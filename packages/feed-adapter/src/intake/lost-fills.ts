import { readName } from "@quoteguard/core/intake/fields";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { InputError, NameLimitError, show } from "@quoteguard/core/model/input-error";
import { Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { TextBuffer } from "@quoteguard/core/records/text";
import { Reason } from "@quoteguard/core/records/verdict";
import { type Alarms, IntakeCount } from "./alarms.ts";
import type { FillSources } from "./fill-sources.ts";
import { Cost } from "./pace.ts";
import type { Source } from "./source.ts";

/** What could be made out of a fill that cannot be counted. */
export interface LostFill {
  cause: string;
  /** The field that is at fault. */
  field?: string;
  /** Its id in the directory, or its name. Without one that can be read, the fill may be of any of the source's badges. */
  badge?: number | string;
  id?: string;
}

/** The answer to a fill that was not counted. */
export class FillError extends InputError {
  constructor(
    message: string,
    field: string | undefined,
    readonly id: string | undefined,
  ) {
    super(message, field);
  }
}

/** A badge that can be read, and is none that we protect. */
const STRANGER = -2;

/** A fill that cannot be counted leaves its badge unprotected, so the badge is purged with `fault`. */
export class LostFills {
  private readonly id: TextBuffer = new TextBuffer();

  constructor(
    private readonly sequencer: Sequencer,
    private readonly sources: FillSources,
    private readonly alarms: Alarms,
  ) {}

  take(source: Source, { cause, field, badge: named, id }: LostFill): FillError {
    const badge = this.badgeOf(named, source);
    const known = this.sequencer.state.directory.names(Space.Badge);
    const suspects = badge === Id.None ? [...(source.badges ?? known.keys())] : badge === STRANGER ? [] : [badge];
    const exposed = suspects.filter((suspect) => this.sources.isFor(suspect, source));
    // A sender that resends all that it has kept must not purge again a badge that has re-entered since.
    const isNew = id === undefined || this.sequencer.lostFill(badge, this.id.set(id));
    if (isNew) for (const each of exposed) this.sequencer.purge(each, Id.All, Reason.Fault, true);
    source.pace.charge(Cost.Refusal + suspects.length);

    const whom = badge === Id.None ? `every badge of ${source.name}` : `badge ${known[badge]}`;
    const outcome = exposed.length === 0 ? "" : `, and ${whom} ${isNew ? "is purged" : "was purged for it before"}`;
    const message = `${cause}; ${id === undefined ? "the fill" : `fill ${show(id)}`} is not counted${outcome}`;
    this.alarms.counts[IntakeCount.Refusals]++;
    if (isNew) this.alarms.counts[IntakeCount.LostFills]++;
    this.alarms.log(isNew ? "error" : "warn", source, message, {});
    return new FillError(message, field, id);
  }

  /** A badge that is new to us is defined, so that it is blocked when it comes to quote. */
  private badgeOf(named: LostFill["badge"], source: Source): number {
    const { sequencer } = this;
    const { directory } = sequencer.state;
    if (typeof named === "number") return named >= 0 && named < directory.names(Space.Badge).length ? named : Id.None;
    try {
      const name = readName("badge", named);
      return source.isUpstream && directory.find(Space.Badge, name) === Id.None
        ? STRANGER
        : sequencer.name(Space.Badge, name);
    } catch (error) {
      if (error instanceof NameLimitError) return STRANGER;
      if (error instanceof InputError) return Id.None;
      throw error;
    }
  }
}
