import { formatInstant } from "@quoteguard/core/model/time/instant";
import { Directory } from "@quoteguard/core/records/directory";
import { Notice, NoticeType } from "@quoteguard/core/rules/merge/notice";
import { toNotification } from "@quoteguard/core/rules/merge/to-notification";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteWriter } from "../src/byte-writer.ts";
import { JsonEncoder } from "../src/json-encoder.ts";
import { writeTime } from "../src/write-time.ts";

const textOf = (out) => Buffer.from(out.bytes.subarray(0, out.length)).toString();
const upTo = (max) => fc.integer({ min: 0, max });

test("every day from 1970 to 2106 is written as Date writes it", () => {
  const out = new ByteWriter();
  for (let seconds = 0; seconds < 2 ** 32; seconds += 86_399) {
    out.length = 0;
    writeTime(out, seconds | 0, 7);
    if (textOf(out) !== formatInstant({ seconds, nanos: 7 })) expect.fail(`${seconds}: ${textOf(out)}`);
  }
  expect(textOf(out)).toMatch(/^2106-02/);
});

test("a purge's bytes are the JSON of its object, for any name and any size of number", () => {
  const number = fc.oneof(upTo(1000), upTo(2e9), upTo(1e15));
  const name = fc.string({ unit: "grapheme", minLength: 1, maxLength: 16 });
  const counters = fc.tuple(upTo(1e11), number, number, number);
  fc.assert(
    fc.property(name, number, counters, fc.integer({ min: 1, max: 16 }), (badge, event, values, reasons) => {
      const directory = new Directory();
      directory.define(new Int32Array(16), 0, badge);
      const notice = Object.assign(new Notice(), {
        type: NoticeType.Purge,
        event,
        seq: event,
        reasons,
        optionsClass: -1,
      });
      notice.counters.set(values);
      const out = new ByteWriter(1);
      new JsonEncoder(directory, { withSeq: true }).encode(notice, out);
      expect(textOf(out)).toBe(`${JSON.stringify({ ...toNotification(notice, directory), seq: event })}\n`);
    }),
    { seed: 1, numRuns: 500 },
  );
});
