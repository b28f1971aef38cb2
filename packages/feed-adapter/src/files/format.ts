/** An event while it is put together: canonical field names, and values as the engine expects them. */
export type Fields = Record<string, unknown>;

/** Something worth knowing that does not stop the file. */
export type Warn = (line: number, message: string) => void;

/** One kind of file, read line by line. */
export interface Format {
  /** The events that this line holds or completes. Throws an `InputError` for a bad one. */
  read(text: string, line: number): Fields[];
  /** The line on which the row being read began, where a row can take several. */
  readonly rowLine?: number;
  /** Throws if the file may not end here. */
  end?(): void;
}
