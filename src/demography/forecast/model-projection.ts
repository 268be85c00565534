import { ageLabel } from "../ages.js";
import { type FittedModel, fittedLogRates } from "../models/model.js";
import { scheduleOn } from "../models/surface.js";
import type { Observed } from "../observed/observed.js";
import type { Warning } from "../problem.js";
import { IndexProjection } from "./index-projection.js";
import type { FittedForecast } from "./spec.js";

/** One model's future rates, as a function of its index. */
export class ModelProjection {
  readonly index: IndexProjection;
  readonly warnings: Warning[];
  private readonly startingLogRates: readonly number[];

  constructor(
    readonly model: FittedModel,
    forecast: FittedForecast,
    observed: Observed,
  ) {
    this.index = new IndexProjection(model, forecast);
    this.warnings = [...model.warnings];
    const fitted = fittedLogRates(model, model.years.length - 1);
    this.startingLogRates = forecast.jumpOff === "OBSERVED" ? this.observedLogRates(observed, fitted) : fitted;
    if (this.index.walk.variance === null) {
      const message = "Two years give a trend but not its uncertainty, so this forecast has no intervals.";
      this.warnings.push({ code: "NO_INTERVALS", message });
    }
  }

  logRates(index: number): number[] {
    const [{ bx }] = this.model.terms;
    const change = index - this.index.start;
    return this.startingLogRates.map((start, x) => start + bx[x] * change);
  }

  /** A rate of zero would stay zero for ever, so such ages start from the fitted rate. */
  private observedLogRates(observed: Observed, fitted: readonly number[]): number[] {
    const { grid } = this.model;
    const { mx } = scheduleOn(observed, this.index.startYear, grid);
    const replaced = mx.flatMap((rate, x) => (rate > 0 ? [] : ageLabel(grid, x)));
    if (replaced.length > 0) {
      const message = `At age ${replaced.join(", ")} the rate of ${this.index.startYear} is zero or missing, so the forecast starts from the fitted rate.`;
      this.warnings.push({ code: "JUMP_OFF_FITTED", message });
    }
    return mx.map((rate, x) => (rate > 0 ? Math.log(rate) : fitted[x]));
  }
}
