const LONGEST_RUN = 200;

/** Parses "1918, 1939-1945", or "1939-45". A year that is only partly typed is skipped. */
export function parseYears(text: string): number[] | undefined {
  const years = [...text.matchAll(/\b(\d{4})(?:\s*[-–]\s*(\d{4}|\d{2}))?\b/g)].flatMap(([, first, last = first]) => {
    const from = Number(first);
    const to = Math.max(from, Number(first.slice(0, 4 - last.length) + last));
    return Array.from({ length: Math.min(LONGEST_RUN, to - from + 1) }, (_, i) => from + i);
  });
  return years.length > 0 ? [...new Set(years)] : undefined;
}
