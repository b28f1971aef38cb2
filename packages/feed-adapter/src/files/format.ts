/** An event while it is put together: canonical field names, and values as the engine expects them. */
export type Fields = Record<string, unknown>;

/** Something worth knowing that does not stop the file. */
export type Warn = (line: number, message: string) => void;

/** What to add to the configuration, if an error about this field comes of the file having no column for it. */
export type Advise = (field: string) => string | undefined;

/** One kind of file, read line by line. */
export interface Format {
  /** The events that this line holds or completes. Throws an `InputError` for a bad one. */
  read(text: string, line: number): Fields[];
  /** The line on which the row being read began, where a row can take several. */
  readonly rowLine?: number;
  /** For the row that was read last. */
  readonly advise?: Advise;
  /** Throws if the file may not end here. */
  end?(): void;
}
