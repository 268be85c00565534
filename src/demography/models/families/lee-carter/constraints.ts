import { Problem, type Warning } from "../../../../common/problem.js";
import { mean, sum } from "../../../../numerics/arrays.js";

/** `log m(x, t) = ax + bx kt`. */
export interface LeeCarter {
  readonly ax: readonly number[];
  readonly bx: readonly number[];
  readonly kt: readonly number[];
}

export interface LeeCarterFit extends LeeCarter {
  readonly converged: boolean;
  readonly warnings: readonly Warning[];
}

/** The same rates with `sum(bx) = 1` and `sum(kt) = 0`. */
export function normalise({ ax, bx, kt }: LeeCarter): LeeCarter {
  const scale = sum(bx);
  if (!(Math.abs(scale) > 1e-12 * sum(bx.map(Math.abs)))) {
    throw new Problem("NO_COMMON_TREND", "The ages' trends cancel out, so bx cannot add up to 1. Fit other ages.");
  }
  const centre = mean(kt);
  return {
    ax: ax.map((level, x) => level + bx[x] * centre),
    bx: bx.map((value) => value / scale),
    kt: kt.map((value) => (value - centre) * scale),
  };
}

export function notConverged(failure: string): Warning {
  return {
    code: "NOT_CONVERGED",
    message: `The fit did not converge: ${failure}. Leave that out, or use wider age groups.`,
  };
}
