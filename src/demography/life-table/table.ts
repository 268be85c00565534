import { Problem, type Warning } from "../../common/problem.js";
import { type AgeGrid, ageLabel, widthAt } from "../core/ages.js";
import { CURRENT_EDITIONS } from "../core/editions.js";
import type { Sex } from "../core/sex.js";
import { meanOverAges } from "../core/within-groups.js";
import { type AxRules, estimateAx } from "./ax.js";
import { type A0Rule, type AxRule, isObserved } from "./conventions.js";
import { axUnderConstantHazard, probabilityFromRate } from "./identities.js";
import type { Posterior } from "./smoothing/offsets.js";

/** How the oldest ages got their rates. */
export interface Closure {
  readonly method: "CONSTANT_RATE" | "HORIUCHI_COALE" | "KANNISTO" | "LAW" | "THREE_POINT_GOMPERTZ" | "MODEL";
  /** The first age that the method governs. */
  readonly fromAge: number;
  readonly description: string;
  /** The curve is the standard one, and not fitted to the data's own slope. */
  readonly isStandard?: boolean;
  /** The data's open age, where the table goes on beyond it. The ages from there are shown as one interval again. */
  readonly completedFrom?: number;
  /** The yearly growth of the population in the open interval, where its rate was corrected for that. */
  readonly growth?: number;
  /** The exact age at which the rates end, where that is before old age. The open interval then means nothing. */
  readonly stopsAt?: number;
}

export interface TableMethod {
  /** What the rates are: "Deaths and exposure of 2019". */
  readonly source: string;
  readonly a0: A0Rule;
  readonly ax: AxRule | "SUPPLIED";
  readonly closure: Closure;
  /** Of the method `ageGroups`. */
  readonly edition: number;
  /** It is of one cause acting alone, so its life expectancy need not be a human one. */
  readonly isOfOneCause?: boolean;
}

/** Rates for every age from the first on: no cell is missing, the last interval is open and its rate is positive. */
export interface CompleteRates {
  readonly ages: readonly number[];
  readonly mx: readonly number[];
  /** The deaths observed in each interval, which its sampling error depends on; null without counts. */
  readonly deaths: readonly number[] | null;
  readonly closure: Closure;
  readonly warnings: readonly Warning[];
}

export interface LifeTable extends AgeGrid {
  readonly end: null;
  readonly sex: Sex;
  readonly mx: readonly number[];
  readonly qx: readonly number[];
  readonly ax: readonly number[];
  readonly lx: readonly number[];
  readonly dx: readonly number[];
  readonly Lx: readonly number[];
  readonly Tx: readonly number[];
  readonly ex: readonly number[];
  readonly deaths: readonly number[] | null;
  readonly method: TableMethod;
  /** The table that this one shows on other intervals. Measures are taken on it, as it knows more. */
  readonly unabridged?: LifeTable;
  /** Where the rates were smoothed towards a standard: how sure they are. */
  readonly posterior?: Posterior;
  readonly warnings: readonly Warning[];
}

export interface TableSettings extends AxRules {
  readonly sex: Sex;
  readonly radix: number;
  readonly source: string;
  /** Of the method `ageGroups`. Default: the current one. */
  readonly edition?: number;
  /** Takes the place of the rules for as many closed intervals as it has values. */
  readonly suppliedAx?: readonly number[];
  /** The same, for values that the rule `ax` has already given. NaN leaves an interval to the rule. */
  readonly derivedAx?: readonly number[];
}

/** Fills a life table's columns from its rates. */
export function tabulate(rates: CompleteRates, settings: TableSettings): LifeTable {
  const { ages, mx } = rates;
  const open = ages.length - 1;
  const ax = estimateAx(ages, mx, settings.sex, settings, rates.closure.completedFrom);
  (settings.suppliedAx ?? settings.derivedAx)?.slice(0, open).forEach((years, i) => {
    if (years >= 0) ax[i] = years;
  });
  ax.push(1 / mx[open]);

  // Copies of one array of doubles are the quickest way to get more of them.
  const [qx, lx, dx, Lx, Tx, ex] = [ax.slice(), ax.slice(), ax.slice(), ax.slice(), ax.slice(), ax.slice()];
  const overrun: number[] = [];
  let survivors = settings.radix;
  for (let i = 0; i < open; i++) {
    const width = ages[i + 1] - ages[i];
    if (ax[i] * mx[i] >= 1) {
      ax[i] = axUnderConstantHazard(mx[i], width);
      overrun.push(i);
    }
    qx[i] = Math.min(1, probabilityFromRate(mx[i], ax[i], width));
    lx[i] = survivors;
    dx[i] = survivors * qx[i];
    survivors -= dx[i];
    Lx[i] = width * survivors + ax[i] * dx[i];
  }
  qx[open] = 1;
  lx[open] = dx[open] = survivors;
  Lx[open] = Tx[open] = survivors * ax[open];
  for (let i = open - 1; i >= 0; i--) {
    Tx[i] = Tx[i + 1] + Lx[i];
    // Not T / l, which is 0 / 0 once nobody is left.
    ex[i] = qx[i] * ax[i] + (1 - qx[i]) * (ages[i + 1] - ages[i] + ex[i + 1]);
  }
  if (!Number.isFinite(Tx[0] + ex[0] + mx[open])) {
    throw new Problem("RATES_OUT_OF_RANGE", "These death rates are too extreme to give a finite life table.");
  }

  const { sex, source, a0, edition = CURRENT_EDITIONS.ageGroups } = settings;
  const method: TableMethod = {
    source,
    a0,
    ax: settings.suppliedAx ? "SUPPLIED" : settings.ax,
    closure: rates.closure,
    edition,
  };
  const warnings = overrun.length > 0 ? [...rates.warnings, constantHazardWarning(ages, overrun)] : rates.warnings;
  return { ages, end: null, sex, mx, qx, ax, lx, dx, Lx, Tx, ex, deaths: rates.deaths, method, warnings };
}

/** The table that other rates on the same ages give, under the same conventions. */
export function withRates(table: LifeTable, mx: readonly number[]): LifeTable {
  const { ages, deaths, warnings, method } = table;
  return tabulate({ ages, mx, deaths, warnings, closure: method.closure }, settingsOf(table));
}

export function settingsOf(table: LifeTable): TableSettings {
  const { sex, method } = table;
  const [radix, { source, a0, ax, edition }] = [table.lx[0], method];
  // The fields are listed twice, because spreading takes a fifth of an adjusted table's time.
  if (ax === "SUPPLIED") return { sex, radix, source, a0, edition, ax: "MIDPOINT", suppliedAx: table.ax };
  return { sex, radix, source, a0, edition, ax, derivedAx: isObserved(ax) ? table.ax : undefined };
}

function constantHazardWarning(ages: readonly number[], rows: readonly number[]): Warning {
  const labels = rows.map((row) => ageLabel({ ages, end: null }, row)).join(", ");
  return {
    code: "CONSTANT_HAZARD_USED",
    message: `At age ${labels} the rate and ax would give a probability of dying of 1 or more; a constant hazard was used.`,
  };
}

/** A figure that is given by single age, for each of a table's intervals. The first edition took that of its first age. */
export function byInterval(table: LifeTable, valueAt: (age: number) => number): number[] {
  return table.ages.map((age, i) =>
    table.method.edition > 1 ? meanOverAges(valueAt, age, widthAt(table, i)) : valueAt(age),
  );
}
