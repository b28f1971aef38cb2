import type { FixInitiatorSession } from "@quoteguard/protocols/fix/initiator-session";
import { type FixMessage, reasonIn } from "@quoteguard/protocols/fix/message";
import { PurgeMsgType, PurgeTag } from "@quoteguard/protocols/fix/purge-tags";
import { Tag } from "@quoteguard/protocols/fix/tags";
import { fitsField } from "@quoteguard/protocols/soupbintcp/login";
import { FixClient, type FixClientContext } from "../upstream/fix-client.ts";
import type { ClientSession, Wire } from "../upstream/reconnector.ts";
import { cboePurge, type FixForm, quoteCancel } from "./fix-forms.ts";
import type { PurgeRequest, Purger, PurgerListener } from "./purger.ts";
import { Recent } from "./recent.ts";
import type { CboePortSettings, FixPortSettings } from "./settings.ts";

const ID_PREFIX = "QG";
const ID_RADIX = 36;

/** Sends purges over a FIX session, in either form. */
export class FixPurger implements Purger {
  private readonly form: FixForm;
  private readonly client: FixClient;
  /** A session-level Reject names a message only by its number. */
  private readonly idsByNumber = new Recent<number>();
  private session: FixInitiatorSession | undefined;

  constructor(
    settings: CboePortSettings | FixPortSettings,
    context: FixClientContext,
    private readonly listener: PurgerListener,
  ) {
    this.form = settings.protocol === "fix" ? quoteCancel(settings) : cboePurge(settings);
    this.client = new FixClient(settings, context, {
      message: (message) => this.take(message),
      // The Logon is the first of these. A purge need not wait for old messages that the server still owes.
      heartbeat: () => listener.loggedIn(),
      inStep: () => {},
      rejected: (number, text) => this.answered(this.idsByNumber.get(number), text),
      warning: (text) => listener.warn(text),
    });
  }

  open(wire: Wire): ClientSession {
    this.idsByNumber.clear();
    this.session = this.client.open(wire);
    return this.session;
  }

  /** A class that cannot be named is purged as `*`, which errs on the safe side. */
  send({ id, badge, class: name, blocks }: PurgeRequest): void {
    const underlying = name !== "*" && fitsField(name, name.length) ? name : undefined;
    const fields = this.form.fieldsOf({
      id: ID_PREFIX + id.toString(ID_RADIX).toUpperCase(),
      badge,
      underlying,
      blocks,
    });
    const number = this.session?.send(this.form.type, fields);
    if (number !== undefined) this.idsByNumber.set(number, id);
  }

  save(): void {
    this.client.savePosition();
  }

  close(): void {
    this.client.close();
  }

  private take(message: FixMessage): void {
    if (message.type === PurgeMsgType.BusinessMessageReject) {
      this.takeBusinessReject(message);
      return;
    }
    const { id, refusal } = this.form.answerIn(message) ?? {};
    this.answered(ownIdIn(id), refusal);
  }

  /** It may name the request by its id, by its number, or not at all. */
  private takeBusinessReject(message: FixMessage): void {
    const number = Number(message.get(Tag.RefSeqNum));
    this.listener.warn(`the server rejected a message of ours: ${reasonIn(message)}`);
    this.answered(
      ownIdIn(message.get(PurgeTag.BusinessRejectRefID)) ?? this.idsByNumber.get(number),
      reasonIn(message),
    );
  }

  private answered(id: number | undefined, refusal: string | undefined): void {
    if (id !== undefined) this.listener.answered(id, refusal);
  }
}

function ownIdIn(text: string | undefined): number | undefined {
  return text?.startsWith(ID_PREFIX) ? Number.parseInt(text.slice(ID_PREFIX.length), ID_RADIX) : undefined;
}
