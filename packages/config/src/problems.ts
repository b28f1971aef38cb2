import { InputError } from "@quoteguard/core/model/input-error";

/** Collects what independent checks find, so that one run reports it all. */
export class Problems {
  private readonly errors: InputError[] = [];

  add(error: InputError): void {
    this.errors.push(error);
  }

  /** The result of `check`, or `undefined` if it found a problem. */
  in<Result>(check: () => Result): Result | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.add(error);
      return undefined;
    }
  }

  throwAny(): void {
    if (this.errors.length === 0) return;
    const lines = new Set(this.errors.map(({ message }) => message));
    throw new InputError([...lines].join("\n"), this.errors[0].field);
  }
}
