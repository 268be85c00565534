import { last } from "../../numerics/arrays.js";
import { seededNormal } from "../../numerics/random.js";
import { fitRandomWalk, type RandomWalk, randomWalkErrors } from "../../numerics/time-series/random-walk.js";
import type { FittedModel } from "../models/model.js";
import type { ForecastSpec } from "./spec.js";

/** A model's period index carried forward by a random walk with drift, on the scale of the fitted index. */
export class IndexProjection {
  readonly walk: RandomWalk;
  readonly startYear: number;
  readonly start: number;
  /** Sums of standard normal innovations on each path, by years ahead. */
  private readonly cumulativeShocks: Float64Array[];
  private driftShocks?: Float64Array;

  constructor(
    model: FittedModel,
    private readonly spec: Pick<ForecastSpec, "driftUncertainty" | "paths" | "seed">,
  ) {
    const [{ kt }] = model.terms;
    this.walk = fitRandomWalk(model.years, kt);
    this.startYear = last(model.years);
    this.start = last(kt);
    this.cumulativeShocks = [new Float64Array(spec.paths)];
  }

  centre(year: number): number {
    return this.start + (year - this.startYear) * this.walk.drift;
  }

  /** Null when the fit has too few years to tell. */
  standardError(year: number): number | null {
    const errors = this.errors();
    const ahead = year - this.startYear;
    return errors && Math.hypot(Math.sqrt(ahead) * errors.innovation, ahead * errors.drift);
  }

  /** The index on each simulated path. */
  draws(year: number): Float64Array | null {
    const errors = this.errors();
    if (!errors) return null;
    const ahead = year - this.startYear;
    while (this.cumulativeShocks.length <= ahead) {
      const before = last(this.cumulativeShocks);
      const shocks = this.shocks(this.startYear + this.cumulativeShocks.length);
      for (let path = 0; path < shocks.length; path++) shocks[path] += before[path];
      this.cumulativeShocks.push(shocks);
    }
    this.driftShocks ??= this.shocks(-1);

    const centre = this.centre(year);
    const draws = this.cumulativeShocks[ahead].slice();
    for (let path = 0; path < draws.length; path++) {
      draws[path] = centre + errors.innovation * draws[path] + ahead * errors.drift * this.driftShocks[path];
    }
    return draws;
  }

  private errors(): { innovation: number; drift: number } | null {
    const errors = randomWalkErrors(this.walk);
    return errors && !this.spec.driftUncertainty ? { ...errors, drift: 0 } : errors;
  }

  /**
   * Each calendar year has a stream of its own, so forecasts with one seed meet the same shocks whatever their origin
   * and length. Paths come in mirrored pairs, which keeps their median on the central forecast.
   */
  private shocks(stream: number): Float64Array {
    const normal = seededNormal(this.spec.seed, stream);
    const shocks = new Float64Array(this.spec.paths);
    for (let path = 0; path < shocks.length; path++) shocks[path] = path % 2 === 0 ? normal() : -shocks[path - 1];
    return shocks;
  }
}
