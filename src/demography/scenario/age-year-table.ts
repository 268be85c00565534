export interface AgeYearRow {
  readonly year: number;
  /** The year that the figures were observed in, where that is an earlier one. */
  readonly sourceYear?: number;
  /** Lower bounds, ascending. */
  readonly ages: readonly number[];
  readonly values: readonly number[];
}

/** Figures by age in ascending years. Each holds until the next year and age given, and the first also before it. */
export type AgeYearTable = readonly AgeYearRow[];

function rowInForce(table: AgeYearTable, year: number): AgeYearRow {
  return table[lastAtMost(table.length, (i) => table[i].year, year)];
}

export function readTable(table: AgeYearTable, year: number, age: number): number {
  return readRow(rowInForce(table, year), age);
}

export function readRow({ ages, values }: Omit<AgeYearRow, "year">, age: number): number {
  return values[ages[age] === age ? age : lastAtMost(ages.length, (i) => ages[i], age)];
}

/** Of the years that have figures, those that a table needs in order to answer for the wanted ones. */
export function yearsInForce(available: readonly number[], wanted: readonly number[]): number[] {
  return [...new Set(wanted.map((year) => available[lastAtMost(available.length, (i) => available[i], year)]))];
}

/** The last position whose key is at most `key`, or else the first. */
function lastAtMost(length: number, keyAt: (position: number) => number, key: number): number {
  let [low, high] = [0, length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyAt(middle) <= key) low = middle;
    else high = middle - 1;
  }
  return low;
}
