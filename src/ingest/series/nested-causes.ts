import { quote } from "../../common/names.js";
import { type Series, sameGrid } from "../../demography/core/index.js";
import { sum } from "../../numerics/arrays.js";
import { type CodeSpan, describeSpans, restOf, spansOf, withoutSpans } from "../labels/causes.js";
import type { Notes } from "../notes.js";
import { needs } from "../source.js";

interface Coded {
  readonly series: Series;
  readonly spans: readonly CodeSpan[];
}

/**
 * Causes that do not overlap. A cause whose codes hold those of others gives way to them, and what it has beyond them
 * is kept under the codes that are left.
 */
export function withoutNesting(causes: readonly Series[], notes: Notes): Series[] {
  const rests = new Set(causes.map((series) => restOf(series.cause ?? "")));
  const listed = causes.filter((series) => !rests.has(series.cause ?? ""));
  const coded = listed.flatMap((series): Coded[] => {
    const spans = spansOf(series.cause ?? "");
    return spans ? [{ series, spans }] : [];
  });
  const all = coded.flatMap(({ spans }) => spans).sort((a, b) => a[0] - b[0]);
  if (all.every(([from], i) => i === 0 || from >= all[i - 1][1])) return listed;

  let leaves: Coded[] = [];
  for (const whole of coded.toSorted((a, b) => sizeOf(a) - sizeOf(b))) {
    const parts = leaves.filter((leaf) => overlap(leaf.spans, whole.spans));
    const rest = parts.length === 0 ? whole : beyond(whole, parts, notes);
    if (rest) leaves = [...leaves, rest];
  }
  return [...leaves.map((leaf) => leaf.series), ...listed.filter((series) => !spansOf(series.cause ?? ""))];
}

function beyond({ series, spans }: Coded, parts: readonly Coded[], notes: Notes): Coded | null {
  const name = quote(series.cause ?? "");
  const stray = parts.find((part) => withoutSpans(part.spans, spans).length > 0 || !sameGrid(part.series, series));
  if (stray) {
    const message = `The causes ${name} and ${quote(stray.series.cause ?? "")} overlap, and neither can be taken out of the other. Remove one.`;
    throw needs("columns", "OVERLAPPING_CAUSES", message);
  }
  notes.say(
    "CAUSES_NESTED",
    `Some causes hold others, as ${name} does. The narrowest are stored, with what the wider ones have beyond them, so that no death counts twice.`,
  );

  const less = (whole: number, taken: readonly number[]): number => {
    const left = whole - sum(taken);
    if (left < -0.01 * whole - 1e-9)
      notes.count("CAUSES_EXCEED_GROUP", () => `In ${series.year}, the causes within ${name} add up to more than it.`);
    return left < 1e-9 * whole ? 0 : left;
  };
  const values = series.values.map((value, i) =>
    less(
      value,
      parts.map((part) => part.series.values[i]),
    ),
  );
  const unknownAge = less(
    series.unknownAge,
    parts.map((part) => part.series.unknownAge),
  );
  const left = withoutSpans(
    spans,
    parts.flatMap((part) => part.spans),
  );
  if (left.length === 0 || !(unknownAge > 0 || values.some((value) => value > 0))) return null;
  return { spans: left, series: { ...series, cause: describeSpans(left), values, unknownAge } };
}

function sizeOf({ spans }: Coded): number {
  return sum(spans.map(([from, end]) => end - from));
}

function overlap(some: readonly CodeSpan[], others: readonly CodeSpan[]): boolean {
  return some.some(([from, end]) => others.some((other) => other[0] < end && from < other[1]));
}
