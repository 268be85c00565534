// A query for many keys unnests them `with ordinality`, and each row gives its key's position, counted from 1.

interface Positioned {
  readonly position: number;
}

/** The rows of each key, without their positions. */
export function rowsOfEach<Row extends Positioned>(
  keys: readonly unknown[],
  rows: readonly Row[],
): Omit<Row, "position">[][] {
  const found: Omit<Row, "position">[][] = keys.map(() => []);
  for (const { position, ...row } of rows) found[position - 1].push(row);
  return found;
}

/** The same where a key has one row or none. */
export function rowOfEach<Row extends Positioned>(
  keys: readonly unknown[],
  rows: readonly Row[],
): (Omit<Row, "position"> | null)[] {
  return rowsOfEach(keys, rows).map((own) => own.at(0) ?? null);
}
