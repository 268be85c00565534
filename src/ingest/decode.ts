import { isUtf8 } from "node:buffer";
import { gunzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { Problem } from "../demography/problem.js";

const LARGEST_UNPACKED_MB = 200;

/** The text of a file, unpacked and in the encoding that it marks. */
export function decode(packed: Uint8Array): string {
  const bytes = unpack(Buffer.from(packed.buffer, packed.byteOffset, packed.byteLength));
  if (isUtf16(bytes)) return iconv.decode(bytes, "utf-16");
  if (bytes.includes(0)) throw new Problem("UNKNOWN_FORMAT", "This is not a text file. Save it as CSV.");
  if (isUtf8(bytes)) return iconv.decode(bytes, "utf-8");

  const line =
    bytes
      .toString()
      .split("\n")
      .findIndex((text) => text.includes("\uFFFD")) + 1;
  throw new Problem("UNKNOWN_ENCODING", "This line is not in UTF-8. Save the file as UTF-8.", { line });
}

function unpack(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LARGEST_UNPACKED_MB * 1e6 });
  } catch (error) {
    if (error instanceof RangeError) throw new Problem("TOO_LARGE", `It unpacks to over ${LARGEST_UNPACKED_MB} MB.`);
    throw new Problem("UNKNOWN_FORMAT", "This gzip file is damaged or cut short.");
  }
}

/** By its byte-order mark, or by the zero that goes with each of its first letters. */
function isUtf16([a, b, c, d]: Buffer): boolean {
  const marked = (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff);
  return marked || (a > 0 && b === 0 && c > 0 && d === 0) || (a === 0 && b > 0 && c === 0 && d > 0);
}
