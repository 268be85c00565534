import type { ReactNode } from "react";

export interface LegendEntry {
  readonly name: string;
  readonly colour: string;
  /** Default: a square. */
  readonly shape?: "dot" | "line" | "dashes";
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }): ReactNode {
  return (
    <ul className="legend">
      {entries.map((entry, i) => (
        <li key={i}>
          <SeriesName {...entry} />
        </li>
      ))}
    </ul>
  );
}

/** A name beside the colour that it has on the charts. */
export function SeriesName({ name, colour, shape }: LegendEntry): ReactNode {
  return (
    <span className="series-name">
      <span className="swatch" data-key={name} data-shape={shape} style={{ color: colour }} />
      {name}
    </span>
  );
}
