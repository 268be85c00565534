import { invalid } from "../../common/problem.js";
import { differences, last, sequence, sum } from "../../numerics/arrays.js";
import { monotoneCubic } from "../../numerics/monotone.js";
import { findRoot } from "../../numerics/roots.js";
import { onSingleAges } from "./single-ages.js";
import { checkCovers } from "./survival.js";
import type { LifeTable } from "./table.js";

/** The modal age at death is sought from this age on, past the infant peak. */
const FIRST_ADULT_AGE = 10;

/** How the ages at death of those alive at one age are spread. The definitions are those of the R package LifeIneq. */
export class Lifespan {
  private readonly ages: readonly number[];
  private readonly ex: readonly number[];
  private readonly ax: readonly number[];
  /** The share alive at each age, and the share who die there. */
  private readonly alive: number[] = [1];
  private readonly dying: readonly number[];
  /** The mean age of those who die at each age. */
  private readonly lengths: readonly number[];
  /**
   * The width of the groups over which the mode is sought: 5 where deaths were split out of groups, and so are too
   * uneven.
   */
  private readonly grain: number;

  constructor(table: LifeTable, age: number) {
    const single = onSingleAges(table);
    checkCovers(single, age);
    const first = age - single.ages[0];
    const qx = single.qx.slice(first);
    this.ages = single.ages.slice(first);
    this.ex = single.ex.slice(first);
    this.ax = single.ax.slice(first);
    for (const q of qx.slice(0, -1)) this.alive.push(last(this.alive) * (1 - q));
    this.dying = qx.map((q, i) => q * this.alive[i]);
    this.lengths = this.ages.map((each, i) => each + this.ax[i]);
    this.grain = differences(table.ages).some((width, i) => width > 1 && table.ages[i + 1] > 60) ? 5 : 1;
  }

  get mean(): number {
    return this.ages[0] + this.ex[0];
  }

  get median(): number {
    return this.quantile(0.5);
  }

  /** The top of the parabola through the commonest age and its neighbours (Kannisto 2001). Null without such a peak. */
  get mode(): number | null {
    const { ages, dying, grain } = this;
    const starts = sequence(grain * Math.ceil(Math.max(FIRST_ADULT_AGE, ages[0]) / grain), last(ages) - grain, grain);
    const deaths = starts.map((age) => sum(dying.slice(age - ages[0], age - ages[0] + grain)));
    const peak = deaths.indexOf(Math.max(...deaths));
    if (peak < 1 || peak === deaths.length - 1) return null;
    const [rise, fall] = [deaths[peak] - deaths[peak - 1], deaths[peak] - deaths[peak + 1]];
    return starts[peak] + (grain * rise) / (rise + fall);
  }

  get interquartileRange(): number {
    return this.quantile(0.75) - this.quantile(0.25);
  }

  get standardDeviation(): number {
    return Math.sqrt(this.average((length) => (length - this.mean) ** 2));
  }

  /** The life expectancy that is lost at the average death (Vaupel and Canudas-Romo 2003). */
  get eDagger(): number {
    const { ex, ax } = this;
    return this.average((_, i) => ex[i] + ax[i] * ((ex[i + 1] ?? ex[i]) - ex[i]));
  }

  get entropy(): number {
    return this.eDagger / this.ex[0];
  }

  get gini(): number {
    return this.halfMeanDifference() / this.mean;
  }

  get giniOfRemainingLife(): number {
    return this.halfMeanDifference() / this.ex[0];
  }

  get theil(): number {
    return this.average((length) => (length > 0 ? (length / this.mean) * Math.log(length / this.mean) : 0));
  }

  /** The age by which a share has died. */
  quantile(share: number): number {
    if (!(share > 0 && share < 1)) throw invalid(`share is ${share}; it must lie between 0 and 1.`, "share");
    const { ages, alive, ex } = this;
    const i = alive.findIndex((each) => each <= 1 - share);
    if (i < 0) return last(ages) + last(ex) * Math.log(last(alive) / (1 - share));
    const survival = monotoneCubic(ages, alive);
    return (i > 0 ? findRoot((age) => survival(age) - (1 - share), ages[i - 1], ages[i]) : null) ?? ages[i];
  }

  private average(value: (length: number, index: number) => number): number {
    return sum(this.lengths.map((length, i) => this.dying[i] * value(length, i)));
  }

  /** Half the mean absolute difference between two people's ages at death. */
  private halfMeanDifference(): number {
    return sum(differences(this.lengths).map((step, i) => step * this.alive[i + 1] * (1 - this.alive[i + 1])));
  }
}
