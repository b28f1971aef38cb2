const KEPT = 16_384;

/** Values by number, of which at least the newest 16,384 are kept. */
export class Recent<Value> {
  private newer = new Map<number, Value>();
  private older = new Map<number, Value>();

  get(key: number): Value | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  set(key: number, value: Value): void {
    if (this.newer.size === KEPT) [this.older, this.newer] = [this.newer, new Map()];
    this.newer.set(key, value);
  }

  clear(): void {
    this.newer.clear();
    this.older.clear();
  }
}
