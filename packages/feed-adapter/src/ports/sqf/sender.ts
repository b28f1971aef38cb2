import { readName } from "@quoteguard/core/intake/fields";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { InputError } from "@quoteguard/core/model/input-error";
import { MAX_BADGES } from "@quoteguard/core/model/limits";
import { Space } from "@quoteguard/core/records/directory";
import { Id, Kind } from "@quoteguard/core/records/layout";
import { appendBytes } from "@quoteguard/core/records/text";
import { encodeDebug } from "@quoteguard/protocols/soupbintcp/packets";
import type { Alpha } from "@quoteguard/protocols/sqf/fields";
import { SqfRelay, SqfRelayWord } from "@quoteguard/protocols/sqf/host-relay";
import { RU } from "@quoteguard/protocols/sqf/messages";
import type { LiveIntake } from "../../intake/intake.ts";
import type { Source } from "../../intake/source.ts";
import type { Connection } from "../connection.ts";
import { type Login, ownsBadge, reachOf } from "../roles.ts";

/** A connection that has logged in, with what the readers of its messages all need. */
export class Sender {
  readonly sequencer: Sequencer;
  readonly intake: LiveIntake;
  readonly source: Source;
  /** By a badge's four bytes. */
  private readonly badges = new Map<number, number>();

  constructor(
    readonly connection: Connection,
    readonly login: Login,
  ) {
    this.sequencer = connection.feed.sequencer;
    this.intake = connection.feed.intake;
    this.source = this.intake.sourceOf(login);
  }

  /** Whether its role may send events of this type for some badge. */
  maySend(type: string): boolean {
    return reachOf(this.login.role, type) !== undefined;
  }

  /** The badge in `field`, or `Id.None` if that is no name or is another market maker's. A known one makes no garbage. */
  badge(field: Alpha, buffer: Buffer, at: number): number {
    const key = field.readKey(buffer, at);
    return this.badges.get(key) ?? this.learn(key, field.decode(buffer, at));
  }

  /** The purges and re-entries that the request at `at` causes will carry its MessageID. Every request has it here. */
  announce(buffer: Uint8Array, at: number): void {
    const relay = this.sequencer.relay(SqfRelay.Request);
    const { words } = this.sequencer.batch.records;
    words[relay + SqfRelayWord.MessageIdHigh] = RU.messageId.readHigh(buffer, at);
    words[relay + SqfRelayWord.MessageIdLow] = RU.messageId.readLow(buffer, at);
  }

  /** The packet is completed and sent after all that was written before it has been decided. */
  reply(packet: Uint8Array, length: number = packet.length): void {
    appendBytes(this.sequencer.batch, Kind.RelayText, packet, 0, length);
    this.sequencer.relay(SqfRelay.Reply);
  }

  /** Answers a message that has no reply with a debug packet. */
  tell(message: string): void {
    this.reply(encodeDebug(message));
  }

  private learn(key: number, text: string): number {
    try {
      const name = readName("badge", text);
      if (this.login.role === "market-maker" && !ownsBadge(this.login, name)) return Id.None;
      const badge = this.sequencer.name(Space.Badge, name);
      if (this.badges.size === MAX_BADGES) this.badges.clear();
      this.badges.set(key, badge);
      return badge;
    } catch (error) {
      if (error instanceof InputError) return Id.None;
      throw error;
    }
  }
}
