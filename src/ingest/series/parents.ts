import { wholeNamed } from "../labels/vocabulary.js";
import type { PlaceLabel } from "./collector.js";

/**
 * The parents that a file implies without naming them: the code that another extends ("TR" for "TR-01", "TR1" for
 * "TR10"), else its one country or total.
 */
export function impliedParents(places: readonly PlaceLabel[]): Map<string, string> {
  const codes = new Set(places.flatMap(({ code }) => code ?? []));
  const wholes = places.filter(
    ({ code, name, level }) =>
      /^(country|national|ülke)$/i.test(level ?? "") ||
      [code, name].some((label) => wholeNamed(label ?? "") === "TOTAL"),
  );
  const whole = wholes.length === 1 ? wholes[0].code : null;

  const parents = new Map<string, string>();
  for (const code of codes) {
    // "TRA1" is a NUTS code beside "TR", and otherwise may be anything.
    const isNuts = /^[A-Z]{2}\d/.test(code) || codes.has(code.slice(0, 2));
    const nuts = isNuts ? /^([A-Z]{2}[A-Z\d]{0,2})[A-Z\d]$/.exec(code)?.[1] : undefined;
    const stems = [/^([A-Z]{2,3})-\w{1,3}$/.exec(code)?.[1], nuts];
    const parent = stems.find((stem) => stem !== undefined && codes.has(stem)) ?? whole;
    if (parent && code !== whole) parents.set(code, parent);
  }
  return parents;
}
