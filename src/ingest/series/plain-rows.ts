// The fast path past `assemble`, for series whose groups adjoin and whose figures are all there, as most are.
import { last, sum } from "../../numerics/arrays.js";
import type { Age, AgeGroup } from "../labels/ages.js";
import type { AgeLabels } from "./age-ends.js";
import type { Figures } from "./assemble.js";
import { agrees } from "./overlaps.js";

/** Where a series' groups, its total and its unknown age stand among its figures; -1 for those that it lacks. */
export interface PlainOrder extends Pick<Figures, "ages" | "end"> {
  readonly groups: readonly number[];
  readonly total: number;
  readonly unknownAge: number;
}

/** Null where labels repeat, overlap, leave a gap or depend on the figures. `file` has the labels of the whole file. */
export function plainOrder(
  labels: readonly Age[],
  ends: ReadonlyMap<AgeGroup, number>,
  file: AgeLabels,
): PlainOrder | null {
  if (new Set(labels).size < labels.length || labels.includes("999") || labels.includes("OLDER")) return null;
  const spans = labels
    .flatMap((age, at) => (typeof age === "object" ? { from: age.from, end: ends.get(age) ?? Infinity, at } : []))
    .sort((a, b) => a.from - b.from);
  const areAdjacent = spans.every(({ from }, i) => from === (i === 0 ? file.starts[0] : spans[i - 1].end));
  if (spans.length === 0 || !areAdjacent) return null;
  const { end } = last(spans);
  if (file.openFrom >= end && file.openFrom < Infinity) return null;
  return {
    ages: spans.map(({ from }) => from),
    end: end === Infinity ? null : end,
    groups: spans.map(({ at }) => at),
    total: labels.indexOf("TOTAL"),
    unknownAge: labels.indexOf("UNKNOWN"),
  };
}

/** What `assemble` would give. Null where a figure is missing or the total disagrees, which it must then deal with. */
export function plainFigures(order: PlainOrder, figures: readonly number[], isRate: boolean): Figures | null {
  const values = order.groups.map((at) => figures[at]);
  const counted = sum(values);
  const unknownAge = isRate || order.unknownAge < 0 ? 0 : figures[order.unknownAge] || 0;
  const isChecked = !isRate && order.total >= 0;
  if (Number.isNaN(counted) || (isChecked && !agrees(figures[order.total], counted + unknownAge))) return null;
  return { ages: order.ages, end: order.end, values, unknownAge };
}
