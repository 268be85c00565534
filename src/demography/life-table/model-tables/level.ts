import { invalid, within } from "../../../common/problem.js";
import { findRoot } from "../../../numerics/roots.js";
import { survivalBetween } from "../probabilities.js";
import { atAge } from "../survival.js";
import type { LifeTable } from "../table.js";

/** One figure that a model table must have. */
export interface MortalityLevel {
  readonly infantMortality?: number;
  readonly underFiveMortality?: number;
  readonly lifeExpectancy?: number;
  readonly figure?: TableFigure;
}

export interface TableFigure {
  readonly column: "MX" | "QX" | "LX" | "EX";
  readonly age: number;
  /** The exact age at which the interval of a rate or a probability ends. Default: as the table's own does. */
  readonly until?: number;
  readonly value: number;
}

/** Tables that one number, between two limits, tells apart. */
export interface TableFamily {
  readonly limits: readonly [number, number];
  readonly tableAt: (index: number) => LifeTable;
}

const SHORTHANDS = {
  infantMortality: { column: "QX", age: 0, until: 1 },
  underFiveMortality: { column: "QX", age: 0, until: 5 },
  lifeExpectancy: { column: "EX", age: 0 },
} as const;

/** The index at which a family of tables has the level. */
export function matchLevel({ tableAt, limits }: TableFamily, level: MortalityLevel): number {
  const [name, figure] = figureOf(level);
  const measure = (index: number): number => within(["level", name], () => valueIn(tableAt(index), figure));
  const index = findRoot((each) => Math.log(measure(each) / figure.value), ...limits);
  const ends = limits.map(measure).sort((a, b) => a - b);
  if (index !== null && ends[0] < ends[1]) return index;
  const reach = ends.map((end) => Number(end.toPrecision(3))).join(" to ");
  throw invalid(`${name} is ${figure.value}; this model reaches from about ${reach}.`, "level", name);
}

function figureOf(level: MortalityLevel): [name: string, figure: TableFigure] {
  if (level.figure) return ["figure", level.figure];
  for (const name of Object.keys(SHORTHANDS) as (keyof typeof SHORTHANDS)[]) {
    const value = level[name];
    if (value !== undefined) return [name, { ...SHORTHANDS[name], value }];
  }
  throw invalid("Give infantMortality, underFiveMortality, lifeExpectancy or figure.", "level");
}

function valueIn(table: LifeTable, { column, age, until }: TableFigure): number {
  if (until !== undefined && !(until > age && (column === "MX" || column === "QX"))) {
    throw invalid("until is an age above age, and only for MX and QX.", "until");
  }
  const start = atAge(table, age);
  if (column === "EX") return start.ex;
  if (column === "LX") return start.lx;
  const endAge = until ?? table.ages.find((each) => each > age);
  if (endAge === undefined) return column === "QX" ? 1 : 1 / start.ex;
  if (column === "QX") return 1 - survivalBetween(table, age, endAge);
  const end = atAge(table, endAge);
  return (start.lx - end.lx) / (start.lx * start.ex - end.lx * end.ex);
}
