// A panel's charts as one picture that stands by itself: with its title, legend and source, and without style sheets.

import { type Caption, fileNameOf, saveFile } from "../ui/save-file.js";

const SVG = "http://www.w3.org/2000/svg";
const FONT = "Inter, system-ui, Helvetica, Arial, sans-serif";
const MARGIN = 24;
const NARROWEST = 480;
const PNG_SCALE = 2;

export async function savePicture(panel: HTMLElement, caption: Caption, format: "svg" | "png"): Promise<void> {
  const picture = new Picture(panel);
  const text = picture.compose(caption);
  const file = format === "svg" ? new Blob([text], { type: "image/svg+xml" }) : await pngOf(text);
  if (file) saveFile(file, fileNameOf(caption), format);
}

class Picture {
  private readonly root = document.createElementNS(SVG, "svg");
  private readonly canvas = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  private readonly colours = new Map<string, string>();
  private readonly charts: SVGSVGElement[];
  private readonly width: number;
  private y = MARGIN;

  constructor(private readonly panel: HTMLElement) {
    this.charts = [...panel.querySelectorAll<SVGSVGElement>(".chart > svg")];
    this.width = Math.max(NARROWEST, ...this.charts.map((chart) => chart.width.baseVal.value));
  }

  compose({ title, subtitle, sources, warnings }: Caption): string {
    const { color, backgroundColor } = getComputedStyle(this.panel);
    this.add("rect", { width: "100%", height: "100%", fill: this.asRgb(backgroundColor) });
    this.write(title, 18, "600");
    if (subtitle) this.write(subtitle, 13);
    this.y += 8;
    this.drawLegend();
    for (const chart of this.charts) this.draw(chart);
    for (const line of [...warnings.map((each) => `Warning: ${each}`), ...sources, "Computed with Graunt."])
      this.write(line, 10);
    const size = { width: this.width + 2 * MARGIN, height: Math.ceil(this.y + MARGIN) };
    setAll(this.root, {
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      "font-family": FONT,
      fill: this.asRgb(color),
    });
    return new XMLSerializer().serializeToString(this.root);
  }

  private add(name: string, attributes: Record<string, string | number>, text?: string): void {
    const element = this.root.appendChild(document.createElementNS(SVG, name));
    setAll(element, attributes);
    if (text) element.textContent = text;
  }

  private measure(text: string, size: number): number {
    if (this.canvas) this.canvas.font = `600 ${size}px ${FONT}`;
    return this.canvas?.measureText(text).width ?? 0;
  }

  private write(text: string, size: number, weight = "400"): void {
    const lines = [""];
    for (const word of text.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`.trim();
      if (this.measure(longer, size) > this.width) lines.push(word);
      else lines[lines.length - 1] = longer;
    }
    for (const line of lines) {
      this.y += 1.4 * size;
      this.add("text", { x: MARGIN, y: this.y, "font-size": size, "font-weight": weight }, line);
    }
  }

  private drawLegend(): void {
    let x = Infinity;
    for (const entry of this.panel.querySelectorAll<HTMLElement>("[data-key]")) {
      const name = entry.dataset.key ?? "";
      const width = 30 + this.measure(name, 12);
      if (x + width > this.width) [x, this.y] = [0, this.y + 18];
      const fill = this.asRgb(getComputedStyle(entry).borderTopColor);
      this.add("rect", { x: MARGIN + x, y: this.y - 10, width: 10, height: 10, fill });
      this.add("text", { x: MARGIN + x + 15, y: this.y, "font-size": 12 }, name);
      x += width;
    }
    this.y += 10;
  }

  private draw(chart: SVGSVGElement): void {
    const heading = chart.parentElement?.previousElementSibling;
    if (heading?.tagName === "H3") this.write(heading.textContent ?? "", 13, "600");
    const copy = chart.cloneNode(true) as SVGSVGElement;
    const copies = [copy, ...copy.querySelectorAll("*")];
    for (const [i, element] of [chart, ...chart.querySelectorAll("*")].entries()) {
      const { fill, stroke, strokeOpacity } = getComputedStyle(element);
      setAll(copies[i], { fill: this.asRgb(fill), stroke: this.asRgb(stroke), "stroke-opacity": strokeOpacity });
      copies[i].removeAttribute("style");
    }
    copy.querySelector("[aria-label=tip]")?.remove();
    setAll(copy, { x: MARGIN, y: this.y, overflow: "visible", "font-family": FONT, "font-size": 11.5 });
    this.root.append(copy);
    this.y += chart.height.baseVal.value + 8;
  }

  /** Converts a colour to `rgb()`, since few programs that open SVG know CSS's newer colours. */
  private asRgb(colour: string): string {
    const { canvas, colours } = this;
    if (!canvas || /^(none|rgb)/.test(colour)) return colour;
    if (!colours.has(colour)) {
      canvas.fillStyle = colour;
      canvas.fillRect(0, 0, 1, 1);
      colours.set(colour, `rgb(${canvas.getImageData(0, 0, 1, 1).data.slice(0, 3).join()})`);
    }
    return colours.get(colour) ?? colour;
  }
}

function setAll(element: Element, attributes: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

async function pngOf(svg: string): Promise<Blob | null> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: PNG_SCALE * image.width,
    height: PNG_SCALE * image.height,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
