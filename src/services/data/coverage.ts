import type { Series, Slot } from "../../demography/core/index.js";
import { groupBy, sum } from "../../numerics/arrays.js";
import type { SlotHead } from "../../store/slots.js";
import type { Scope } from "../context/scope.js";
import { dataOf, type Population } from "./populations.js";
import { findSlots } from "./stored-series.js";

/** The years in which a population has one measure for one sex, on the same ages. */
export interface Coverage extends Omit<Slot, "year"> {
  readonly population: Population;
  readonly slots: readonly Slot[];
  readonly years: readonly number[];
  readonly cells: number;
  /** The rest are absent by cause, where each cause has its own ages and there may be millions of cells. */
  readonly ages?: readonly number[];
  readonly endAge?: number | null;
  readonly missingCells?: number;
}

export async function coverageOf(scope: Scope, population: Population): Promise<Coverage[]> {
  const [heads, { dataset }] = await Promise.all([findSlots(scope, population, {}), dataOf(scope, population)]);
  const seriesOf = ({ sex, year, measure, countDate, byCause }: Slot): Series | undefined =>
    byCause ? undefined : dataset.find(sex, year, measure, countDate);
  const kindOf = (head: SlotHead): string =>
    JSON.stringify([head.measure, head.sex, head.countDate, seriesOf(head)?.ages, seriesOf(head)?.end]);

  return [...groupBy(heads, kindOf).values()].map((slots) => {
    const [{ measure, sex, countDate, byCause }] = slots;
    const series = slots.flatMap((slot) => seriesOf(slot) ?? []);
    return {
      population,
      slots,
      measure,
      sex,
      countDate,
      byCause,
      years: slots.map((slot) => slot.year),
      cells: sum(slots.map((slot) => slot.cells)),
      ...(!byCause && {
        ages: series[0].ages,
        endAge: series[0].end,
        missingCells: sum(series.map(({ values }) => values.filter(Number.isNaN).length)),
      }),
    };
  });
}
