/** Lets those who ask the same thing share one answer, even while it is still being worked out. Failures are not kept. */
export class SharedAnswers<Answer> {
  private readonly kept = new Map<string, { answer: Promise<Answer>; askedAtMs: number }>();

  /** Beyond `capacity`, the oldest answer is forgotten. */
  constructor(private readonly capacity: number) {}

  get(question: string, maxAgeMs: number, work: () => Promise<Answer>): Promise<Answer> {
    const old = this.kept.get(question);
    if (old !== undefined && performance.now() - old.askedAtMs < maxAgeMs) return old.answer;
    const fresh = { answer: work(), askedAtMs: performance.now() };
    this.kept.delete(question);
    this.kept.set(question, fresh);
    if (this.kept.size > this.capacity) this.kept.delete(this.kept.keys().next().value as string);
    fresh.answer.catch(() => this.kept.get(question) === fresh && this.kept.delete(question));
    return fresh.answer;
  }
}
