import * as Plot from "@observablehq/plot";
import { type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { navigate } from "wouter/use-browser-location";
import { useIsPrinting } from "../ui/printing.js";
import { Legend, type LegendEntry } from "./legend.js";

interface ChartProps {
  /** What the chart shows, for those who cannot see it. */
  readonly label: string;
  readonly legend?: readonly LegendEntry[];
  readonly options: (width: number) => Plot.PlotOptions;
}

/** Below this many pixels, charts use their phone layout. */
export const NARROW = 520;
/** Scaled to the width of A4, a chart of this many pixels has legible labels, and two fit on a page. */
const PRINT_WIDTH = 820;

/** An Observable Plot that fills its container. */
export function Chart({ label, legend, options }: ChartProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [screenWidth, setWidth] = useState(0);
  const width = useIsPrinting() ? PRINT_WIDTH : screenWidth;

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
    for (const link of plot.querySelectorAll("a")) link.replaceWith(clickable(link));
    container.current?.replaceChildren(plot);
  }, [width, options]);

  return (
    <>
      {legend && <Legend entries={legend} />}
      <div ref={container} className="chart" role="img" aria-label={`${label}. The Table button shows its figures.`} />
    </>
  );
}

/** Replaces a link by a clickable group, since `role="img"` allows no links. The chart's table has the same links. */
function clickable(link: Element): Element {
  const group = document.createElementNS(link.namespaceURI, "g");
  group.setAttribute("data-href", link.getAttribute("href") ?? "");
  group.append(...link.childNodes);
  return group;
}

function followLink({ target }: Event): void {
  const href = (target as Element).closest("[data-href]")?.getAttribute("data-href");
  if (href) navigate(href);
}
