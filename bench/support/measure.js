export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Median milliseconds for one call of a quick, synchronous function, once it is warm. */
export function timeCall(call, { calls = 100, rounds = 15 } = {}) {
  const round = () => {
    const start = performance.now();
    for (let i = 0; i < calls; i++) call();
    return (performance.now() - start) / calls;
  };
  return median(Array.from({ length: rounds + 3 }, round).slice(3));
}

/** Median milliseconds for an asynchronous job, which is given the number of its round. */
export async function timeJob(job, { rounds = 9, warmUp = 0 } = {}) {
  const times = [];
  for (let round = 0; round < warmUp + rounds; round++) {
    const start = performance.now();
    await job(round);
    times.push(performance.now() - start);
  }
  return median(times.slice(warmUp));
}

/** Prints one figure, and whether it meets its target: `{ under: 20 }` or `{ atLeast: 300 }`. */
export function report(what, value, unit, { under, atLeast } = {}) {
  const verdict = (met, target) => ` (${target}: ${met ? "met" : "NOT MET"})`;
  const target =
    under !== undefined
      ? verdict(value < under, `under ${under}`)
      : atLeast !== undefined
        ? verdict(value >= atLeast, `at least ${atLeast}`)
        : "";
  console.log(`  ${what}: ${Number(value.toPrecision(3))} ${unit}${target}`);
}
