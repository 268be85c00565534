// Prisma cannot read the NULLs of a float8[], so these arrays are read in PostgreSQL's own binary notation.

/** Dimensions, flags, element type, length and lower bound: five 32-bit integers. */
const HEADER_BYTES = 20;

/** Decodes what `array_send` gives for a one-dimensional float8[]. NULL becomes NaN. */
export function fromArrayBytes(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const values: number[] = [];
  for (let offset = HEADER_BYTES; offset < bytes.byteLength; ) {
    const isNull = view.getInt32(offset) < 0;
    values.push(isNull ? NaN : view.getFloat64(offset + 4));
    offset += isNull ? 4 : 12;
  }
  return values;
}
