// The columns of a published life table, whose deaths and person-years are those of no real people.

import { sexIn } from "../labels/clues.js";
import { readHeading } from "../labels/headings.js";
import { givesRates, type TableFunction, tableFunctionIn } from "../labels/life-table.js";
import { roughNumbers } from "../labels/numbers.js";
import { sexNamed, wholeNamed } from "../labels/vocabulary.js";
import { wordsOf } from "../labels/words.js";
import type { FigureColumn } from "./figures.js";
import { spanningHeadings } from "./spanning.js";
import type { Column } from "./survey.js";

/**
 * A table's figures. A life table's functions are read only where it has neither rates nor real deaths.
 * `ordinary` finds the figures among columns that hold no such function.
 */
export function withLifeTable(
  all: readonly Column[],
  free: readonly Column[],
  ordinary: (columns: readonly Column[]) => readonly FigureColumn[],
): readonly FigureColumn[] {
  const table = lifeTableColumns(all, free);
  if (table.length === 0) return ordinary(free);
  const others = ordinary(free.filter((column) => !table.some((figure) => figure.column === column)));
  const stated = others.filter(({ measure, rest }) => measure && rest === "");
  const hasRealDeaths = stated.some((figure) => figure.measure === "DEATHS" && !isTableDeaths(figure, table));
  if (hasRealDeaths) return others;
  const rates = others.filter(({ measure }) => measure === "RATE");
  const mapped = stated.filter(({ column, measure }) => column.mapping?.role && measure !== "RATE");
  const people = stated.filter(
    ({ measure }) => measure === "POPULATION" && !stated.some((each) => each.measure === "DEATHS"),
  );
  return [...new Set([...(rates.length > 0 ? rates : table), ...mapped, ...people])];
}

/** The columns that hold a life table's functions; none unless the rates follow from them. */
function lifeTableColumns(all: readonly Column[], free: readonly Column[]): FigureColumn[] {
  const spanning = spanningHeadings(all);
  const found = free.flatMap((column): FigureColumn[] => {
    if (!column.holdsFigures || column.labels.length === 0 || column.mapping?.role === "IGNORE") return [];
    const headings = spanning[column.index];
    const tableFunction = functionOf(column, headings);
    if (!tableFunction) return [];
    const parts = headings.map(readHeading);
    const sexes = headings.map((text) => sexNamed(text) ?? sexIn(text) ?? (saysBoth(text) ? "TOTAL" : undefined));
    const [sex, period] = [sexes.findLast(Boolean), parts.findLast((part) => part.period)?.period];
    return [{ column, text: headings.join(" "), rest: "", measure: "RATE", tableFunction, sex, period }];
  });
  if (!found.some(({ tableFunction }) => givesRates(tableFunction))) return [];
  const hasSexes = found.some(({ sex }) => sex === "FEMALE" || sex === "MALE");
  return withCapitalLx(found).map((figure) => ({ ...figure, sex: hasSexes ? (figure.sex ?? "TOTAL") : undefined }));
}

/** Whether a column of "deaths" is a life table's dx: its first figure is what the survivors lose, or a share of the radix. */
function isTableDeaths({ column }: FigureColumn, table: readonly FigureColumn[]): boolean {
  const [deaths] = roughNumbers(column.labels, column.mark);
  return table.some(({ tableFunction, column: { labels, mark } }) => {
    const [first, second] = roughNumbers(labels, mark);
    if (tableFunction === "lx") return Math.abs(first - second - deaths) <= Math.min(1, 0.02 * deaths);
    return tableFunction === "qx" && Math.abs(1e5 * first - deaths) <= 1;
  });
}

/** The lowest heading is the most particular, and a symbol where there is one. */
function functionOf({ headings: own, mapping }: Column, spanning: readonly string[]): TableFunction | undefined {
  // Probabilities are not rates, even where they are mapped as such.
  const isMappedAsRate = mapping?.role === "RATE" || mapping?.role === "VALUE";
  if (mapping?.role) return isMappedAsRate && tableFunctionIn(own.join(" ")) === "qx" ? "qx" : undefined;
  const isOwn = (text: string): boolean => own.includes(text);
  const named = spanning.findLast((text) => isOwn(text) && tableFunctionIn(text));
  // A function that spans the sexes or the years is that of each.
  const isDivided = spanning.filter(isOwn).every((text) => readHeading(text).rest === "" && !readHeading(text).measure);
  return tableFunctionIn(named ?? (isDivided ? spanning.findLast(tableFunctionIn) : undefined) ?? own.join(" "));
}

function saysBoth(text: string): boolean {
  return wordsOf(text).some((word) => wholeNamed(word) === "TOTAL" || (word.length > 2 && sexNamed(word) === "TOTAL"));
}

/** Where the headings have lost their case, the survivors come before the person-years. */
function withCapitalLx(figures: readonly FigureColumn[]): FigureColumn[] {
  const seen = new Set<string>();
  return figures.map((figure) => {
    if (figure.tableFunction !== "lx" && figure.tableFunction !== "Lx") return figure;
    const key = JSON.stringify([figure.sex, figure.period, figure.text]);
    const isFirst = !seen.has(key);
    seen.add(key);
    const hasTwin = figures.some((other) => other !== figure && other.text === figure.text && other.sex === figure.sex);
    return hasTwin ? { ...figure, tableFunction: isFirst ? "lx" : "Lx" } : figure;
  });
}
