const LONGEST_RUN = 200;

/** "1918, 1939-1945" as a list. What is not yet a year, as while it is typed, is passed over. */
export function parseYears(text: string): number[] | undefined {
  const years = [...text.matchAll(/\b(\d{4})(?:\s*[-–]\s*(\d{4}))?\b/g)].flatMap(([, from, to = from]) =>
    Array.from({ length: Math.min(LONGEST_RUN, Number(to) - Number(from) + 1) }, (_, i) => Number(from) + i),
  );
  return years.length > 0 ? [...new Set(years)] : undefined;
}
