const WHOLE = new Intl.NumberFormat("en-US");

export function count(amount: number, noun: string): string {
  return `${figure(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

export function figure(value: number): string {
  return WHOLE.format(value);
}
