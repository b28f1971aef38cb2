/** The MessageID of a purge port's request begins with `QG`. The host repeats it in NU, which shows that to be an echo. */
const MARK = 0x5147n;
const NUMBER_BITS = 48n;

export function ownMessageId(number: number): bigint {
  return (MARK << NUMBER_BITS) | BigInt(number);
}

/** The reverse of `ownMessageId`, or `undefined` for anybody else's. */
export function ownNumberIn(messageId: bigint): number | undefined {
  return messageId >> NUMBER_BITS === MARK ? Number(BigInt.asUintN(Number(NUMBER_BITS), messageId)) : undefined;
}
