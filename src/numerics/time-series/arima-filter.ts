/** `y` differenced `d` times is `ar` times its own past, plus an innovation, plus `ma` times past innovations. */
export interface ArimaProcess {
  readonly ar: readonly number[];
  readonly d: number;
  readonly ma: readonly number[];
}

export interface Filtered {
  /** For each column, its prediction at every time after the first `d`, and then at each step ahead. */
  readonly predictions: number[][];
  /** For each column, those predictions' errors at the observed times, scaled to the variance of one innovation. */
  readonly errors: number[][];
  readonly logDeterminant: number;
}

/** What `y` takes from its own last values, by the number of differences. */
const UNDIFFERENCING = [[], [1], [2, -1]];
const DOUBLINGS = 16;

/**
 * The Kalman filter in Harvey's form, which gives the exact likelihood and passes over gaps: Durbin and Koopman (2012),
 * section 3.4. Several columns share its gains. The first `d` times must be consecutive, and are taken as given.
 */
export function filterArima(
  process: ArimaProcess,
  times: readonly number[],
  columns: readonly (readonly number[])[],
  horizon = 0,
): Filtered {
  const space = new StateSpace(process);
  const { size, order } = space;
  const covariance = space.stationaryCovariance();
  const states = columns.map((column) =>
    Float64Array.from({ length: size }, (_, i) => (i < order ? 0 : column[size - 1 - i])),
  );
  const predictions = columns.map((): number[] => []);
  const errors = columns.map((): number[] => []);
  const gain = new Float64Array(size);
  let logDeterminant = 0;

  for (let t = process.d, time = times[0] + t; time <= times[times.length - 1] + horizon; time++) {
    if (time === times[t]) {
      for (let i = 0; i < size; i++) gain[i] = space.observe(covariance, i * size, 1);
      const variance = space.observe(gain, 0, 1);
      logDeterminant += Math.log(variance);
      for (let c = 0; c < states.length; c++) {
        const prediction = space.observe(states[c], 0, 1);
        const error = columns[c][t] - prediction;
        predictions[c].push(prediction);
        errors[c].push(error / Math.sqrt(variance));
        for (let i = 0; i < size; i++) states[c][i] += (gain[i] * error) / variance;
      }
      for (let i = 0; i < size; i++) {
        const share = gain[i] / variance;
        for (let j = 0; j < size; j++) covariance[i * size + j] -= share * gain[j];
      }
      t++;
    } else if (t === times.length) {
      for (let c = 0; c < states.length; c++) predictions[c].push(space.observe(states[c], 0, 1));
    }
    for (const state of states) space.advance(state, 0, 1);
    space.advanceCovariance(covariance);
  }
  return { predictions, errors, logDeterminant };
}

/** How much of one innovation is in the series after 0, 1, 2... steps. */
export function impulseResponse(process: ArimaProcess, length: number): number[] {
  const space = new StateSpace(process);
  const state = space.impulse.slice();
  return Array.from({ length }, () => {
    const response = space.observe(state, 0, 1);
    space.advance(state, 0, 1);
    return response;
  });
}

/** The state holds the ARMA part, then the last `d` values. A vector may be a row or a column of a flat matrix. */
class StateSpace {
  readonly order: number;
  readonly size: number;
  readonly impulse: Float64Array;
  private readonly ar: Float64Array;
  private readonly lags: Float64Array;

  constructor({ ar, d, ma }: ArimaProcess) {
    this.order = Math.max(ar.length, ma.length + 1);
    this.size = this.order + d;
    this.ar = new Float64Array(this.order);
    this.ar.set(ar);
    this.impulse = new Float64Array(this.size);
    this.impulse.set([1, ...ma]);
    this.lags = Float64Array.from(UNDIFFERENCING[d]);
  }

  observe(state: Float64Array, at: number, stride: number): number {
    let value = state[at];
    for (let i = 0; i < this.lags.length; i++) value += this.lags[i] * state[at + (this.order + i) * stride];
    return value;
  }

  advance(state: Float64Array, at: number, stride: number): void {
    const { order, size, ar } = this;
    const value = this.observe(state, at, stride);
    const head = state[at];
    for (let i = 0; i < order - 1; i++) state[at + i * stride] = ar[i] * head + state[at + (i + 1) * stride];
    state[at + (order - 1) * stride] = ar[order - 1] * head;
    for (let i = size - 1; i >= order; i--) state[at + i * stride] = i === order ? value : state[at + (i - 1) * stride];
  }

  advanceCovariance(covariance: Float64Array): void {
    const { size, order, impulse } = this;
    for (let i = 0; i < size; i++) this.advance(covariance, i * size, 1);
    for (let j = 0; j < size; j++) this.advance(covariance, j, size);
    for (let i = 0; i < order; i++) for (let j = 0; j < order; j++) covariance[i * size + j] += impulse[i] * impulse[j];
  }

  /** The sum over all past innovations, by Smith's (1968) doubling. The given values have no variance. */
  stationaryCovariance(): Float64Array {
    const { size, order, ar } = this;
    const covariance = new Float64Array(size * size);
    this.advanceCovariance(covariance);
    let power: Float64Array = new Float64Array(size * size);
    for (let i = 0; i < order; i++) {
      power[i * size] = ar[i];
      if (i + 1 < order) power[i * size + i + 1] = 1;
    }
    for (let step = 0; step < DOUBLINGS && power.some((value) => Math.abs(value) > 1e-9); step++) {
      const added = this.product(this.product(power, covariance, false), power, true);
      for (let i = 0; i < added.length; i++) covariance[i] += added[i];
      power = this.product(power, power, false);
    }
    return covariance;
  }

  private product(left: Float64Array, right: Float64Array, isTransposed: boolean): Float64Array {
    const { size, order } = this;
    const [across, down] = isTransposed ? [size, 1] : [1, size];
    const product = new Float64Array(size * size);
    for (let i = 0; i < order; i++) {
      for (let j = 0; j < order; j++) {
        for (let k = 0; k < order; k++) product[i * size + j] += left[i * size + k] * right[k * down + j * across];
      }
    }
    return product;
  }
}
