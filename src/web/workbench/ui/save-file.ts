/** The text that is saved with a chart or a workbook. */
export interface Caption {
  readonly title: string;
  readonly subtitle?: string;
  readonly method: string;
  readonly warnings: readonly string[];
  readonly sources: readonly string[];
}

export function saveFile(content: Blob, name: string, extension: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = `${name
    .trim()
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]+/gu, "-")
    .slice(0, 100)}.${extension}`;
  link.click();
  URL.revokeObjectURL(link.href);
}

export function fileNameOf({ title, subtitle = "" }: Caption): string {
  return `${title} ${subtitle}`;
}
