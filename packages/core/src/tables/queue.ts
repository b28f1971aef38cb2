/** An array whose front can be dropped in constant time on average. */
export class Queue<Item> {
  private items: Item[] = [];
  private start = 0;

  get length(): number {
    return this.items.length - this.start;
  }

  /** From the front, or with a negative index from the back. */
  at(index: number): Item {
    return this.items[index < 0 ? this.items.length + index : this.start + index];
  }

  push(item: Item): void {
    this.items.push(item);
  }

  pop(): void {
    this.items.pop();
  }

  shift(): void {
    if (++this.start * 2 < this.items.length) return;
    this.items = this.items.slice(this.start);
    this.start = 0;
  }
}
