import { randomInt } from "node:crypto";
import {
  AckPolicy,
  DeliverPolicy,
  DiscardPolicy,
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamClient,
  type JetStreamManager,
  jetstream,
  jetstreamManager,
  StorageType,
  type StreamInfo,
} from "@nats-io/jetstream";
import {
  AuthorizationError,
  connect,
  createInbox,
  credsAuthenticator,
  type NatsConnection,
  nanos,
  PermissionViolationError,
  UserAuthenticationExpiredError,
} from "@nats-io/transport-node";
import type { Secrets } from "@quoteguard/config/cluster-secrets";
import type { ClusterSettings } from "@quoteguard/config/schemas/cluster";
import { encodePresence, type Presence } from "./messages.ts";

/** Checkpoints keep the stream far below this. A full stream refuses new messages, and never drops old ones. */
const MAX_STREAM_BYTES = 64 * 2 ** 20;
/** Two ways to lose a race for a checkpoint. Newer servers give the second while the winner's is being replicated. */
const WRONG_LAST_SEQUENCE = [10071, 10164];
const STORE_FAILED = 10077;
/** What the headers of a checkpoint take of `max_payload`. */
const HEADER_BYTES = 128;
const ABANDONED_CONSUMER_MS = 10_000;

export interface StoredMessage {
  seq: number;
  isCheckpoint: boolean;
  data: Uint8Array;
}

/** One connection to NATS, and all that a daemon asks of it. It needs server 2.9. After any failure, make a new one. */
export class Broker {
  private readonly client: JetStreamClient;
  private readonly stream: string;
  private readonly subjects: Record<"entries" | "checkpoint" | "members", string>;
  private consumer: string | undefined;

  static async connect(settings: ClusterSettings, secrets: Secrets): Promise<Broker> {
    const connection = await connectToAny(settings, secrets);
    const manager = await jetstreamManager(connection, { timeout: settings.timeoutMs, checkAPI: false });
    return new Broker(connection, manager, settings);
  }

  private constructor(
    private readonly connection: NatsConnection,
    private readonly manager: JetStreamManager,
    private readonly settings: ClusterSettings,
  ) {
    const { stream, timeoutMs } = settings;
    this.client = jetstream(connection, { timeout: timeoutMs });
    this.stream = stream;
    this.subjects = { entries: `${stream}.entries`, checkpoint: `${stream}.checkpoint`, members: `${stream}.members` };
  }

  /** The longest message that the server takes. */
  get maxPayload(): number {
    return this.connection.info?.max_payload ?? 0;
  }

  /** Resolves when the connection ends, with the cause. */
  async closed(): Promise<Error> {
    return (await this.connection.closed()) || new Error("the connection was closed");
  }

  /** A stream that is there already is left as it is. */
  async ensureStream(): Promise<void> {
    const { servers, replicas = servers.length >= 3 ? 3 : 1 } = this.settings;
    try {
      await this.manager.streams.info(this.stream);
    } catch (error) {
      if (!hasCode(error, JetStreamApiCodes.StreamNotFound)) throw error;
      await this.manager.streams.add({
        name: this.stream,
        subjects: [this.subjects.entries, this.subjects.checkpoint],
        storage: StorageType.File,
        num_replicas: replicas,
        max_bytes: MAX_STREAM_BYTES,
        discard: DiscardPolicy.New,
        deny_delete: true,
      });
    }
  }

  /** Rejects unless the stream has a leader, and the consumer, if there is one, still exists. */
  async probe(): Promise<StreamInfo> {
    const { manager, stream, consumer } = this;
    const [info] = await Promise.all([
      manager.streams.info(stream),
      consumer && manager.consumers.info(stream, consumer),
    ]);
    if (info.cluster?.replicas?.length && !info.cluster.leader) throw new Error("the stream has no leader");
    return info;
  }

  async latestCheckpoint(): Promise<StoredMessage | undefined> {
    const message = await this.manager.streams.getMessage(this.stream, { last_by_subj: this.subjects.checkpoint });
    return message === null ? undefined : { seq: message.seq, isCheckpoint: true, data: message.data };
  }

  /**
   * Stores it and then drops the messages before `keepFrom`. Returns false, and drops nothing, if another daemon has stored
   * one since that at `previousSeq`, which is 0 for none.
   */
  async storeCheckpoint(data: Uint8Array, previousSeq: number, keepFrom: number): Promise<boolean> {
    const bytes = data.length + HEADER_BYTES;
    if (bytes > this.maxPayload) {
      throw new Error(`a checkpoint needs ${bytes} bytes, and the broker's max_payload is ${this.maxPayload}`);
    }
    try {
      return await this.replace(data, previousSeq, keepFrom);
    } catch (error) {
      if (!hasCode(error, STORE_FAILED)) throw error;
      return this.withRoom(bytes, () => this.replace(data, previousSeq, keepFrom));
    }
  }

  /** Resolves with its place, once the stream has it. */
  async store(entries: string): Promise<number> {
    return (await this.client.publish(this.subjects.entries, entries)).seq;
  }

  /** A plain push consumer, since the library's own need server 2.10. The caller looks for gaps. */
  async follow(fromSeq: number, take: (message: StoredMessage) => void): Promise<void> {
    const inbox = createInbox();
    this.connection.subscribe(inbox, {
      callback: (error, { subject, reply, data }): void => {
        if (error || !reply) return;
        // $JS.ACK.[domain.account.]stream.consumer.deliveries.SEQ.consumerSeq.time.pending
        const tokens = reply.split(".");
        take({
          seq: Number(tokens[tokens.length === 9 ? 5 : 7]),
          isCheckpoint: subject === this.subjects.checkpoint,
          data,
        });
      },
    });
    const { name } = await this.manager.consumers.add(this.stream, {
      deliver_subject: inbox,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: fromSeq,
      ack_policy: AckPolicy.None,
      inactive_threshold: nanos(ABANDONED_CONSUMER_MS),
      mem_storage: true,
      num_replicas: 1,
    });
    this.consumer = name;
  }

  hearMembers(hear: (data: Uint8Array) => void): void {
    this.connection.subscribe(this.subjects.members, {
      callback: (error, message) => void (error || hear(message.data)),
    });
  }

  tellMembers(presence: Presence): void {
    if (this.connection.isClosed()) return;
    for (const text of encodePresence(presence, this.maxPayload)) this.connection.publish(this.subjects.members, text);
  }

  flush(): Promise<void> {
    return this.connection.flush();
  }

  close(): void {
    this.connection.close().catch(() => {});
  }

  private async replace(data: Uint8Array, previousSeq: number, keepFrom: number): Promise<boolean> {
    try {
      await this.client.publish(this.subjects.checkpoint, data, { expect: { lastSubjectSequence: previousSeq } });
    } catch (error) {
      if (WRONG_LAST_SEQUENCE.some((code) => hasCode(error, code))) return false;
      throw error;
    }
    // To the server, a purge below 2 is a purge of everything.
    if (keepFrom > 1) await this.manager.streams.purge(this.stream, { seq: keepFrom });
    return true;
  }

  /** A full stream refuses even the checkpoint that would let it be shortened, so its limit is raised meanwhile. */
  private async withRoom(bytes: number, shorten: () => Promise<boolean>): Promise<boolean> {
    const { streams } = this.manager;
    const { config, state } = await streams.info(this.stream);
    // Other daemons' entries may take some of the room first.
    const needed = state.bytes + bytes + this.maxPayload;
    if (config.max_bytes < 0 || state.bytes + bytes < config.max_bytes) return shorten();
    await streams.update(this.stream, { max_bytes: needed });
    try {
      return await shorten();
    } finally {
      // A limit below what the stream holds would make the server drop its oldest messages.
      const { state: after } = await streams.info(this.stream);
      if (after.bytes <= state.bytes) await streams.update(this.stream, { max_bytes: config.max_bytes });
    }
  }
}

/** Tries the servers in turn, from one at random, and rejects with the last one's failure. */
async function connectToAny(settings: ClusterSettings, { password, creds, tls }: Secrets): Promise<NatsConnection> {
  const { servers } = settings;
  const first = randomInt(servers.length);
  for (let tried = 1; ; tried++) {
    const server = servers[(first + tried) % servers.length];
    // Without `host`, the library checks the certificate of a server that is named by its address against "localhost".
    const host = server.replace(/^\w+:\/\/|:\d+$|[[\]]/g, "");
    const secure = tls && { ...tls, host };
    try {
      return await connect({
        servers: server,
        name: `quoteguard ${settings.node}`,
        timeout: settings.timeoutMs,
        reconnect: false,
        ignoreClusterUpdates: true,
        noAsyncTraces: true,
        user: settings.user,
        pass: password,
        ...(creds !== undefined && { authenticator: credsAuthenticator(Buffer.from(creds)) }),
        ...(secure !== undefined && { tls: secure }),
      });
    } catch (error) {
      if (tried === servers.length) throw error;
    }
  }
}

/** The broker has answered, and will answer the same until somebody changes its settings or ours. */
export function isRefusedLogin(error: unknown): boolean {
  const refusals = [AuthorizationError, UserAuthenticationExpiredError, PermissionViolationError];
  return (
    error instanceof Error && (refusals.some((refusal) => error instanceof refusal) || isRefusedLogin(error.cause))
  );
}

function hasCode(error: unknown, code: number): boolean {
  return error instanceof JetStreamApiError && error.code === code;
}
