import { badField, InputError, show } from "@quoteguard/core/model/input-error";
import { type Field, type FixMessage, NONE } from "./message.ts";
import type { FixSettings } from "./settings.ts";
import { Tag } from "./tags.ts";
import { dialectOf } from "./venues.ts";

/** Finds the account of a report, which is the value that tells badges apart, and the badge that it stands for. */
export class BadgeFinder {
  readonly tag: number;
  private readonly role: number;
  private readonly badges: Map<string, string> | undefined;

  constructor({ venue, badgeTag, badgeParty, badges }: FixSettings) {
    const dialect = dialectOf(venue);
    this.role = badgeParty ?? (badgeTag === undefined ? dialect.badgeParty : NONE);
    this.tag = this.role === NONE ? (badgeTag ?? dialect.badgeTag) : Tag.PartyID;
    this.badges = badges && new Map(Object.entries(badges).map(([value, badge]) => [value.toUpperCase(), badge]));
  }

  /** The field of the account, with no garbage. `undefined` unless there is exactly one. */
  onlyField(message: FixMessage): Field | undefined {
    const field = this.fieldAfter(message, undefined);
    return field !== undefined && this.fieldAfter(message, field) === undefined ? field : undefined;
  }

  accountsIn(message: FixMessage): string[] {
    const accounts: string[] = [];
    for (
      let field = this.fieldAfter(message, undefined);
      field !== undefined;
      field = this.fieldAfter(message, field)
    ) {
      accounts.push(message.textOf(field).trim());
    }
    return accounts.filter((account) => account !== "");
  }

  /** `undefined` for an account that `fix.badges` leaves out. */
  badgeFor(account: string): string | undefined {
    return this.badges === undefined ? account : this.badges.get(account.toUpperCase());
  }

  /**
   * `undefined` for a report that `fix.badges` leaves out.
   * @throws InputError if the report has several accounts, or none and there is no `defaultBadge`
   */
  badgeOf(message: FixMessage, defaultBadge?: string): string | undefined {
    const accounts = this.accountsIn(message);
    if (accounts.length === 1) return this.badgeFor(accounts[0]);
    const place = this.role === NONE ? `tag ${this.tag}` : `the party with PartyRole (452) ${this.role}`;
    if (accounts.length > 1) {
      const remedy = this.role === NONE ? "; fix.badgeParty names the PartyRole (452) whose PartyID is the badge" : "";
      const [first, second] = accounts.map(show);
      throw new InputError(`${place} stands twice, as ${first} and ${second}: expected one badge${remedy}`, place);
    }
    if (this.badges !== undefined) return undefined;
    if (defaultBadge !== undefined) return defaultBadge;
    const setting = this.role === NONE ? "fix.badgeTag names the tag" : "fix.badgeParty names the role";
    throw badField(place, undefined, `the badge; ${setting} that holds it`);
  }

  private fieldAfter(message: FixMessage, previous: Field | undefined): Field | undefined {
    let field = message.findAfter(this.tag, previous);
    while (this.role !== NONE && field !== undefined) {
      // A party begins with its PartyID, so its role stands before the next one.
      const next = message.findAfter(Tag.PartyID, field);
      const role = message.findAfter(Tag.PartyRole, field);
      const isItsRole = role !== undefined && (next === undefined || role.place < next.place);
      if (isItsRole && message.integerOf(role) === this.role) break;
      field = next;
    }
    return field;
  }
}
