/** A command got no answer that it can use from the daemon. The fault is neither in its input nor in this program. */
export class UnreachableError extends Error {
  override readonly name: string = "UnreachableError";
}
