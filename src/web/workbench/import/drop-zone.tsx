import { type ReactNode, useState } from "react";

export function DropZone({ isSmall, onFiles }: { isSmall: boolean; onFiles: (files: File[]) => void }): ReactNode {
  const [isOver, setIsOver] = useState(false);
  return (
    <label className="drop" data-over={isOver} data-small={isSmall}>
      <strong>Drop files here, or choose them</strong>
      <span className="hint">Deaths, population counts or death rates by age, as CSV, text, Excel, zip or gzip</span>
      <input
        type="file"
        multiple
        onDragEnter={() => setIsOver(true)}
        onDragLeave={() => setIsOver(false)}
        onDrop={() => setIsOver(false)}
        onChange={({ target }) => {
          onFiles(Array.from(target.files ?? []));
          // So that the same file can be chosen again after it is mended.
          target.value = "";
        }}
      />
    </label>
  );
}
