import type { Directory } from "@quoteguard/core/records/directory";
import type { Notice } from "@quoteguard/core/rules/merge/notice";
import { ByteWriter } from "./byte-writer.ts";
import { JsonEncoder } from "./json-encoder.ts";

/** The notice in hand as a JSON line. It is encoded when it is first asked for, so a binary port need not wait for that. */
export class NoticeLine {
  private readonly encoder: JsonEncoder;
  private readonly line: ByteWriter = new ByteWriter();
  private pending: Notice | undefined = undefined;

  constructor(directory: Directory) {
    this.encoder = new JsonEncoder(directory, { withSeq: true });
  }

  set(notice: Notice): void {
    this.pending = notice;
  }

  encoded(): ByteWriter {
    if (this.pending !== undefined) {
      this.line.length = 0;
      this.encoder.encode(this.pending, this.line);
      this.pending = undefined;
    }
    return this.line;
  }

  copyTo(out: ByteWriter): void {
    const { bytes, length } = this.encoded();
    out.append(bytes, 0, length);
  }
}
