// Identities of one age interval: Preston, Heuveline and Guillot (2001), chapter 3.

/** Probability of dying in an interval, from its death rate and the mean years lived in it by those who die. */
export function probabilityFromRate(mx: number, ax: number, width: number): number {
  return (width * mx) / (1 + (width - ax) * mx);
}

export function rateFromProbability(qx: number, ax: number, width: number): number {
  return qx / (width - (width - ax) * qx);
}

/** Mean years lived in an interval by those who die in it, when their density grows as `e^(slope t)`. */
export function axUnderExponentialDeaths(slope: number, width: number): number {
  const growth = slope * width;
  // The exact form cancels catastrophically near zero.
  if (Math.abs(growth) < 1e-4) return width * (0.5 + growth / 12);
  return width * (-1 / Math.expm1(-growth) - 1 / growth);
}

export function axUnderConstantHazard(mx: number, width: number): number {
  return axUnderExponentialDeaths(-mx, width);
}
