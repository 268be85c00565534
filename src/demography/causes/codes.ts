const CODE = String.raw`[A-Z]\d\d(?:\.?\d{1,2})?`;
const CODE_OR_RANGE = new RegExp(String.raw`^${CODE}(?:\s*[-–]\s*${CODE})?$`, "i");
/** A cause of the Human Cause-of-Death Database is known by its number. */
const HCD_LABEL = /^(\d+): .+ \(HCD\)$/;
const PLAIN_CODE = /^[A-Z]\d{2,4}$/;

/** A run of ICD-10 codes, both ends included. Codes are numbered in order, down to the fifth character. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** What a cause's text stands for. */
export interface ParsedCause {
  /** The same for two spellings of one cause. */
  readonly key: string;
  /** Ascending and apart. Empty for a label that is not ICD-10. */
  readonly spans: readonly Span[];
}

/** The stored form of a cause: ICD-10 codes and ranges as "I219" and "I00-I99", and any other label as it is. */
export function normaliseCause(label: string): string {
  const text = label.trim();
  return CODE_OR_RANGE.test(text) ? text.toUpperCase().replace(/[.\s]/g, "").replace("–", "-") : text;
}

/** Reads a label, a code, a range, or several codes and ranges with commas between them. */
export function parseCause(cause: string): ParsedCause {
  // Nearly every stored cause is one plain code, and a year has thousands.
  if (PLAIN_CODE.test(cause)) return { key: cause.toLowerCase(), spans: [spanOf(cause)] };
  const number = HCD_LABEL.exec(cause)?.[1];
  if (number) return { key: number, spans: [] };
  const parts = cause.split(",").map(normaliseCause);
  if (!parts.every((part) => CODE_OR_RANGE.test(part))) return { key: cause.trim().toLowerCase(), spans: [] };
  return { key: parts.join(",").toLowerCase(), spans: joinSpans(parts.map(spanOf)) };
}

export function runsBackwards(cause: string): boolean {
  return parseCause(cause).spans.some((span) => span.first > span.last);
}

/** The same codes in the fewest spans. */
export function joinSpans(spans: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.first - b.first)) {
    const before = joined.at(-1);
    if (before && span.first <= before.last + 1 && span.first <= span.last) {
      joined[joined.length - 1] = { first: before.first, last: Math.max(before.last, span.last) };
    } else joined.push(span);
  }
  return joined;
}

export function overlap(a: readonly Span[], b: readonly Span[]): boolean {
  return a.some((one) => b.some((other) => one.first <= other.last && other.first <= one.last));
}

/** Whether every inner span lies within an outer one. `outer` must come from `joinSpans`. */
export function liesWithin(inner: readonly Span[], outer: readonly Span[]): boolean {
  return inner.every((one) => outer.some((other) => other.first <= one.first && one.last <= other.last));
}

function spanOf(range: string): Span {
  const [from, to = from] = range.split("-");
  return { first: numberOf(from, "0"), last: numberOf(to, "9") };
}

function numberOf(code: string, filler: string): number {
  return code.charCodeAt(0) * 10_000 + Number(code.slice(1).padEnd(4, filler));
}
