/** "30%" for 0.3, to six significant digits. */
export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(6))}%`;
}

/** The number that an id or a cursor spells. Null for any other text, and for a number too large to be stored. */
export function parseId(text: string): number | null {
  return /^\d{1,9}$/.test(text) ? Number(text) : null;
}
