import { gunzipSync } from "node:zlib";
import { unzipSync, zipSync } from "fflate";
import { Problem } from "../../common/problem.js";
import { sum } from "../../numerics/arrays.js";

export const LARGEST_IMPORT_BYTES = 200_000_000;

export interface Member {
  /** Its path in the archive; the file's own name if there is no archive. */
  readonly name: string;
  readonly bytes: Buffer;
  readonly isWorkbook: boolean;
}

const DEEPEST_NESTING = 3;
const MOST_MEMBERS = 5000;
const SIGNATURES = { gzip: "1f8b", zip: "504b0304", xls: "d0cf11e0" };
const WORKBOOK_PART = /^(xl\/workbook\.(xml|bin)|content\.xml)$/;
const CLUTTER = /(^|\/)(__MACOSX\/|\.[^./])|\/$/;

export function tooLarge(): Problem {
  const message = `An import can hold ${LARGEST_IMPORT_BYTES / 1e6} MB once unpacked, and this is larger. Split it, by year or by population.`;
  return new Problem("TOO_LARGE", message);
}

/** Opens the files of one import, which share its limit on size. */
export class Unpacker {
  private room = LARGEST_IMPORT_BYTES;

  unpack(name: string, content: Uint8Array, depth = 0): Member[] {
    const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
    const start = bytes.toString("hex", 0, 4);
    if (depth > DEEPEST_NESTING)
      throw new Problem("UNKNOWN_FORMAT", "This is an archive of archives. Unpack it first.");
    if (start.startsWith(SIGNATURES.gzip)) return this.unpack(name, this.gunzip(bytes), depth + 1);
    if (start !== SIGNATURES.zip) {
      this.take(bytes.length);
      return [{ name, bytes, isWorkbook: start === SIGNATURES.xls }];
    }

    const parts = this.unzip(bytes);
    const paths = Object.keys(parts);
    if (paths.some((path) => WORKBOOK_PART.test(path))) {
      // Packed again without compression, so that the workbook's reader cannot inflate more than was allowed here.
      const stored = Buffer.from(zipSync(parts, { level: 0 }).buffer);
      this.take(stored.length);
      return [{ name, bytes: stored, isWorkbook: true }];
    }
    return paths
      .filter((path) => !CLUTTER.test(path))
      .flatMap((path) => this.unpack(`${name}/${path}`, parts[path], depth + 1));
  }

  private take(size: number): void {
    if (size > this.room) throw tooLarge();
    this.room -= size;
  }

  private gunzip(bytes: Buffer): Buffer {
    try {
      return gunzipSync(bytes, { maxOutputLength: this.room + 1 });
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE" ? tooLarge() : damaged("gzip");
    }
  }

  /** Each member is inflated into the size that the directory declares for it, and never beyond. */
  private unzip(bytes: Buffer): Record<string, Uint8Array> {
    const sizes: number[] = [];
    try {
      unzipSync(bytes, { filter: ({ originalSize, size }) => sizes.push(Math.max(originalSize, size)) < 0 });
      if (sizes.length <= MOST_MEMBERS && sum(sizes) <= this.room) return unzipSync(bytes);
    } catch {
      throw damaged("zip");
    }
    throw sizes.length > MOST_MEMBERS
      ? new Problem("TOO_LARGE", `An archive can hold ${MOST_MEMBERS} files.`)
      : tooLarge();
  }
}

function damaged(kind: string): Problem {
  return new Problem("DAMAGED_FILE", `This ${kind} file is damaged, cut short or locked with a password.`);
}
