// Groups that overlap: 85+ beside 85-89 and 90+, or 0-4 beside 0.
import { Problem } from "../../common/problem.js";
import { sum } from "../../numerics/arrays.js";

export interface Span {
  readonly from: number;
  readonly end: number;
  readonly value: number;
  readonly line: number;
}

export interface Overlapping {
  readonly isRate: boolean;
  /** Called for a group whose parts do not add up to it. */
  mismatch(group: Span, parts: number): void;
}

/** Whether a total and the sum of its parts differ by no more than the rounding of published figures. */
export function agrees(total: number, parts: number): boolean {
  return Math.abs(total - parts) <= 0.5 + 1e-6 * total;
}

export function describeSpan({ from, end }: Span): string {
  if (end === Infinity) return `${from}+`;
  return end === from + 1 ? `${from}` : `${from}-${end - 1}`;
}

/** The finest groups that do not overlap, in order of age. The wider ones are checked against them, and never added. */
export function finestSpans(spans: Span[], rules: Overlapping): Span[] {
  if (areConsecutive(spans) || areConsecutive(spans.sort((a, b) => a.from - b.from))) return spans;

  let kept: Span[] = [];
  const size = ({ from, end }: Span): number => Math.min(end, 1000) - from;
  for (const span of spans.toSorted((a, b) => size(a) - size(b))) {
    const parts = kept.filter((other) => other.from < span.end && other.end > span.from);
    const replacement = parts.length === 0 ? [span] : reconcile(span, parts, rules);
    kept = [...kept.filter((other) => !parts.includes(other)), ...replacement].sort((a, b) => a.from - b.from);
  }
  return kept;
}

function areConsecutive(spans: readonly Span[]): boolean {
  return spans.every((span, i) => i === 0 || span.from >= spans[i - 1].end);
}

function reconcile(whole: Span, parts: readonly Span[], rules: Overlapping): readonly Span[] {
  if (Number.isNaN(whole.value)) return parts;
  const straddling = parts.find((part) => part.from < whole.from || part.end > whole.end);
  if (straddling) throw overlap(whole, straddling);
  if (parts.every((part) => Number.isNaN(part.value))) return [whole];

  const ends = [whole.from, ...parts.map((part) => part.end)];
  const gaps = [...parts.map((part) => part.from), whole.end]
    .map((end, i) => ({ from: ends[i], end }))
    .filter(({ from, end }) => from < end);
  if (rules.isRate) {
    if (gaps.length > 0) throw overlap(whole, parts[0]);
    return parts;
  }
  const counted = sum(parts.map((part) => part.value));
  if (Number.isNaN(counted)) return parts;
  if (gaps.length === 1 && whole.value >= counted)
    return [...parts, { ...gaps[0], value: whole.value - counted, line: whole.line }];
  if (!agrees(whole.value, counted)) rules.mismatch(whole, counted);
  return parts;
}

function overlap(one: Span, other: Span): Problem {
  const [first, second] = [one, other].sort((a, b) => a.line - b.line);
  const message = `Ages ${describeSpan(second)} overlap ages ${describeSpan(first)} of line ${first.line}, and neither can be worked out from the other. Remove one.`;
  return new Problem("OVERLAPPING_AGES", message, { line: second.line });
}
