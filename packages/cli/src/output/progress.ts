const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";
const BAR_WIDTH = 24;

/** One line on standard error that shows how far the work has got. It draws only on a terminal. */
export class Progress {
  private readonly enabled = process.stderr.isTTY && process.env.TERM !== "dumb";
  /** A file that is read in a moment shows no bar at all. */
  private drawnAt = performance.now();
  private shown = false;

  update(read: number, total: number | undefined): void {
    if (this.enabled) this.show(total ? Math.min(1, read / total) : undefined, `${(read / 1e6).toFixed(1)} MB read`);
  }

  /** `share` is from 0 to 1. Without it there is only the label. */
  show(share: number | undefined, label: string): void {
    if (!this.enabled || performance.now() - this.drawnAt < REDRAW_MS) return;
    const bar =
      share === undefined
        ? ""
        : `${"█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░")} ${Math.floor(share * 100)}%  `;
    const line = bar + label;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.drawnAt = performance.now();
    this.shown = true;
  }

  /** Call before writing anything else to the terminal. */
  clear(): void {
    if (this.shown) process.stderr.write(CLEAR_LINE);
    this.shown = false;
  }
}
