// A table of any number of variables, as PC-Axis and JSON-stat hold it.
import { Problem } from "../../common/problem.js";

export interface Category {
  readonly code: string;
  readonly label: string;
  /** Of its figures, where the variable says what is counted. */
  readonly unit?: string;
}

export interface Variable {
  readonly id: string;
  readonly label: string;
  readonly categories: readonly Category[];
  readonly role?: "TIME" | "PLACE" | "CONTENTS";
  /** The label of the category that holds all the others. */
  readonly total?: string;
  /** It has no total, and the publisher says that its categories add up to one. */
  readonly addsUp?: boolean;
}

export interface Cube {
  readonly format: string;
  /** The title, and other lines that say what is counted and when. */
  readonly captions: readonly string[];
  readonly unit?: string;
  /** The code of a dataset of Eurostat's. */
  readonly eurostatCode?: string;
  readonly variables: readonly Variable[];
  /** A number with a decimal point, or a sign. The last variable changes fastest. */
  cellAt(index: number): string;
}

/** A sparse file can declare any size in a few bytes. */
const MOST_CELLS = 20_000_000;

export function cellCount(variables: readonly Variable[]): number {
  const count = variables.reduce((product, { categories }) => product * categories.length, 1);
  if (count <= MOST_CELLS) return count;
  throw new Problem("TOO_LARGE", `The table has ${count} cells, and ${MOST_CELLS} can be read. Select fewer.`);
}

export function checkCellCount(variables: readonly Variable[], given: number): void {
  const count = cellCount(variables);
  if (given !== count)
    throw new Problem("DAMAGED_FILE", `The table's variables make ${count} cells, and the file has ${given} figures.`);
}
