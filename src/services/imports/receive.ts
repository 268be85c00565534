/// <reference lib="es2024.sharedmemory" />
import { LARGEST_IMPORT_BYTES, tooLarge } from "../../ingest/files/unpack.js";

/** Takes in the files of one import, and stops as soon as they pass its limit on size. */
export class Receiver {
  private room = LARGEST_IMPORT_BYTES;

  /** Refuses a size that is known beforehand. */
  expect(size: number): void {
    if (size > this.room) throw tooLarge();
  }

  /** The bytes land in memory that the worker threads share, so that a large file is never copied. */
  async receive(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
    const memory = new SharedArrayBuffer(0, { maxByteLength: this.room });
    for await (const chunk of chunks) {
      this.expect(chunk.length);
      this.room -= chunk.length;
      const start = memory.byteLength;
      memory.grow(start + chunk.length);
      new Uint8Array(memory, start, chunk.length).set(chunk);
    }
    return new Uint8Array(memory, 0, memory.byteLength);
  }
}
