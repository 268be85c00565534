import type { ReactNode } from "react";

interface KeyFigure {
  readonly label: string;
  readonly value: string;
  readonly note?: string;
}

/** A row of headline figures. Empty entries are skipped. */
export function KeyFigures({ figures }: { figures: readonly (KeyFigure | null | undefined | false)[] }): ReactNode {
  return (
    <dl className="key-figures">
      {figures.map(
        (figure, i) =>
          figure && (
            <div key={i}>
              <dt>{figure.label}</dt>
              <dd>
                {figure.value} {figure.note && <small>{figure.note}</small>}
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}
