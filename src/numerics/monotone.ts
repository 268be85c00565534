import { clamp, differences } from "./arrays.js";

/** A smooth curve through the points that rises and falls only where they do: Fritsch and Butland (1984). Flat beyond its ends. */
export function monotoneCubic(xs: readonly number[], ys: readonly number[]): (x: number) => number {
  if (xs.length === 1) return () => ys[0];
  const widths = differences(xs);
  const secants = differences(ys).map((rise, i) => rise / widths[i]);
  const slopes = xs.map((_, i) => {
    if (secants.length === 1) return secants[0];
    if (i === 0) return endSlope(secants[0], secants[1], widths[0], widths[1]);
    if (i === secants.length) return endSlope(secants[i - 1], secants[i - 2], widths[i - 1], widths[i - 2]);
    if (!(secants[i - 1] * secants[i] > 0)) return 0;
    const [before, after] = [2 * widths[i] + widths[i - 1], widths[i] + 2 * widths[i - 1]];
    return (before + after) / (before / secants[i - 1] + after / secants[i]);
  });
  return (x) => {
    const i = clamp(
      xs.findLastIndex((knot) => knot <= x),
      0,
      widths.length - 1,
    );
    const t = clamp((x - xs[i]) / widths[i], 0, 1);
    const bend = (1 - t) * (slopes[i] - secants[i]) - t * (slopes[i + 1] - secants[i]);
    return ys[i] + widths[i] * t * (secants[i] + (1 - t) * bend);
  };
}

/** The slope of the parabola through three points, held where the curve stays monotone. */
function endSlope(near: number, far: number, nearWidth: number, farWidth: number): number {
  const slope = near + ((near - far) * nearWidth) / (nearWidth + farWidth);
  return near === 0 ? 0 : near * clamp(slope / near, 0, 3);
}
