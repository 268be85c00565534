import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { logFactorial } from "./poisson.js";

/** Uniform numbers in [0, 1). Each `stream` of one seed is a sequence of its own. */
export function seededUniform(seed: number, stream = 0): () => number {
  const generator = xoroshiro128plus(scramble(scramble(seed) + stream));
  // The generator's first outputs still resemble its seed.
  for (let i = 0; i < 16; i++) generator.next();
  return () => uniformFloat64(generator);
}

/** Standard normal numbers, by Marsaglia's polar method. */
export function seededNormal(seed: number, stream = 0): () => number {
  const uniform = seededUniform(seed, stream);
  let spare: number | null = null;
  return () => {
    if (spare !== null) {
      const value = spare;
      spare = null;
      return value;
    }
    for (;;) {
      const u = 2 * uniform() - 1;
      const v = 2 * uniform() - 1;
      const radius = u * u + v * v;
      if (radius === 0 || radius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      spare = v * scale;
      return u * scale;
    }
  };
}

/** Poisson counts with any mean, zero included. A bootstrap draws millions, which a library's sampler made its largest cost. */
export function poissonSampler(uniform: () => number): (mean: number) => number {
  return (mean) => (mean >= 10 ? poissonByRejection(mean, uniform) : poissonByInversion(mean, uniform()));
}

function poissonByInversion(mean: number, probability: number): number {
  let count = 0;
  let term = Math.exp(-mean);
  for (let left = probability - term; left > 0 && term > 0; left -= term) term *= mean / ++count;
  return count;
}

/** Hörmann's (1993) transformed rejection, PTRS, which holds from a mean of 10. */
function poissonByRejection(mean: number, uniform: () => number): number {
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  for (;;) {
    const u = uniform() - 0.5;
    const v = uniform();
    const margin = 0.5 - Math.abs(u);
    const count = Math.floor(((2 * a) / margin + b) * u + mean + 0.43);
    if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
    if (count < 0 || (margin < 0.013 && v > margin)) continue;
    const height = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (margin * margin) + b);
    if (Math.log(height) <= count * Math.log(mean) - mean - logFactorial(count)) return count;
  }
}

/** MurmurHash3's finaliser, so that neighbouring seeds give unrelated states. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
