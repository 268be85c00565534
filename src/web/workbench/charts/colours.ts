export const INK = "var(--ink)";
export const MUTED = "var(--muted)";
export const FAINT = "var(--faint)";
export const SURFACE = "var(--surface)";
export const SERIES_COLOURS = 7;

export function seriesColour(i: number): string {
  return `var(--series-${(i % SERIES_COLOURS) + 1})`;
}

/** A series' colour mixed with the text colour, since the paler ones have too little contrast for small text. */
export function textColour(colour: string): string {
  return `color-mix(in oklab, ${colour} 70%, ${INK})`;
}

/** From bad to good. */
export const DIVERGING = Array.from({ length: 8 }, (_, i) => `var(--diverging-${i + 1})`);
