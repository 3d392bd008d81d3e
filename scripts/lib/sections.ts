// The outline of a WebAssembly module.
import { HEADER_BYTES } from "../../www/element/lanes.ts";

/** The unsigned LEB128 number at `at`, and where it ends. */
export function numberAt(module: Uint8Array, at: number): [value: number, end: number] {
  let [value, scale, byte] = [0, 1, 0x80];
  for (; byte > 0x7f; scale *= 0x80) value += ((byte = module[at++] ?? 0) & 0x7f) * scale;
  return [value, at];
}

/** Each section with its id and length. */
export function sections(module: Buffer): Buffer[] {
  const found = [];
  for (let at = HEADER_BYTES; at < module.length;) {
    const [length, start] = numberAt(module, at + 1);
    found.push(module.subarray(at, (at = start + length)));
  }
  return found;
}

/** Names are in custom sections, whose id is 0. */
export function withoutNames(module: Buffer): Buffer {
  return Buffer.concat([module.subarray(0, HEADER_BYTES), ...sections(module).filter(([id]) => id !== 0)]);
}
