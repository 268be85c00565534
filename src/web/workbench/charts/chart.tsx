import * as Plot from "@observablehq/plot";
import { type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { navigate } from "wouter/use-browser-location";
import { Legend, type LegendEntry } from "./legend.js";

interface ChartProps {
  /** What the chart shows, for those who cannot see it. */
  readonly label: string;
  readonly legend?: readonly LegendEntry[];
  readonly options: (width: number) => Plot.PlotOptions;
}

/** Below this many pixels, charts give up their margins. */
export const NARROW = 520;

/** An Observable Plot that fills its container. */
export function Chart({ label, legend, options }: ChartProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (container.current) observer.observe(container.current);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width === 0) return;
    const plot = Plot.plot({
      width,
      marginTop: 28,
      marginRight: 16,
      marginBottom: 40,
      marginLeft: 44,
      ...options(width),
    });
    // The Content-Security-Policy forbids Plot's inline style sheet; charts.css has the same rules.
    plot.querySelector("style")?.remove();
    plot.setAttribute("aria-hidden", "true");
    plot.addEventListener("click", followLink);
    // The drawing is hidden from a keyboard's user, who has the same links in the table.
    for (const link of plot.querySelectorAll("a")) link.setAttribute("tabindex", "-1");
    container.current?.replaceChildren(plot);
  }, [width, options]);

  return (
    <>
      {legend && <Legend entries={legend} />}
      <div ref={container} className="chart" role="img" aria-label={`${label}. The Table button shows its figures.`} />
    </>
  );
}

/** A mark's `href` is an address within the workbench, and opens without loading the page again. */
function followLink(event: Event): void {
  const link = (event.target as Element).closest("a");
  if (!link || (event instanceof MouseEvent && (event.ctrlKey || event.metaKey))) return;
  event.preventDefault();
  navigate(link.getAttribute("href") ?? link.getAttribute("xlink:href") ?? "");
}
