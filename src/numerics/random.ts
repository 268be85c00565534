import poisson from "@stdlib/random-base-poisson";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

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

/** Poisson counts with any mean, zero included. */
export function poissonSampler(uniform: () => number): (mean: number) => number {
  const draw = poisson.factory({ prng: uniform });
  return (mean) => (mean > 0 ? draw(mean) : 0);
}

/** MurmurHash3's finaliser, so that neighbouring seeds give unrelated states. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
