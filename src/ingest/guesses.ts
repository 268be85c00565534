/** A meaning that the reader gave to a population's figures, and that neither headings nor options state. */
export interface Guess {
  readonly population: string;
}
