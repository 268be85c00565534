/** "30%" for 0.3, to six significant digits. */
export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(6))}%`;
}
