import type { CountDate, Measure } from "../demography/series.js";

/** A file as it was handed over, with what the admin says of it. */
export interface SourceFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly measure?: Measure;
  readonly countDate?: CountDate;
  /** The day of a census count, as "2000-10-22". */
  readonly censusDate?: string;
  /** Whether a highest age written without `+` holds everyone older. */
  readonly lastAge?: "OPEN" | "CLOSED";
  readonly modelled?: boolean;
}

/** Which of the files' populations to take, and under what code. */
export interface Selection {
  readonly only?: readonly string[];
  readonly population?: string;
}
