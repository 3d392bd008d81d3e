// Packs the catalogue, the workers' script, the core and the manual as one xz stream, which www/element/packed.ts unpacks.
import sevenZip from "7z-wasm";
import { readFileSync } from "node:fs";
import * as lanes from "../../www/element/lanes.ts";
import { manualPages, references } from "./manual.ts";
import { numberAt, sections } from "./sections.ts";
import { wasmFile } from "./wasm.ts";

export interface Packed {
  /** As much of the stream as holds the catalogue, from which a page is drawn. */
  head: Buffer;
  rest: Buffer;
  /** Where each of the parts ends, once unpacked. */
  ends: number[];
  layout: lanes.Layout;
}

/** The decoder looks a little ahead of what it gives. */
const HEAD_MARGIN = 200;
const I32_ADD = 0x6a;

/** In one stream the catalogue costs little, because the core then repeats its words. */
export async function pack(worker: string, quick: boolean): Promise<Packed> {
  const core = readFileSync(wasmFile);
  // Imported here because it needs the bindings, which the build has only now written.
  const engine = await import("../../www/core/engine.ts");
  await engine.start(await WebAssembly.compile(core));
  const [catalogue, dealt] = [Buffer.from(JSON.stringify(engine.methods())), deal(core)];
  const manual = Buffer.from(JSON.stringify({ pages: manualPages(), ...references() }));
  const parts = [catalogue, Buffer.from(worker), dealt.bytes, manual];
  const [stream, cut] = [await xz(Buffer.concat(parts), quick), (await xz(catalogue, quick)).length + HEAD_MARGIN];
  let end = 0;
  const ends = parts.map(({ length }) => (end += length));
  return { head: stream.subarray(0, cut), rest: stream.subarray(cut), ends, layout: dealt.layout };
}

/** xz packs WebAssembly a quarter smaller than gzip, and its decoder adds 10 kB. */
async function xz(bytes: Buffer, quick: boolean): Promise<Buffer> {
  const tool = await sevenZip({ print: () => undefined });
  tool.FS.writeFile("core", bytes);
  const effort = quick ? ["-mx=1"] : ["-mx=9", "-m0=lzma2:d=8m:lc=3:pb=0:fb=128:mc=300"];
  tool.callMain(["a", "-txz", ...effort, "core.xz", "core"]);
  return Buffer.from(tool.FS.readFile("core.xz"));
}

function deal(module: Buffer): { bytes: Buffer; layout: lanes.Layout } {
  const dealt = Array.from({ length: lanes.LANES }, (): number[] => []);
  let [at, longest] = [0, 0];
  const read = (): number => module.readUint8(at++);
  const put = (lane: number, byte: number): number => {
    dealt[lane]?.push(byte);
    return byte;
  };
  const mover: lanes.Mover = {
    byte: (lane) => put(lane, read()),
    opcode() {
      const opcode = read();
      if (opcode !== lanes.I32_CONST) return put(lanes.CODE, opcode);
      const [, end] = numberAt(module, at);
      return put(
        lanes.CODE,
        end - at >= 3 ? lanes.ADDRESS_CONST : module[end] === I32_ADD ? lanes.OFFSET_CONST : opcode,
      );
    },
    local: (lane, recent) => lanes.moveToFront(recent, put(lane, recent.indexOf(read()))),
    offset(recent) {
      const first = read();
      if (first < lanes.NEW) return put(lanes.OFFSET, first);
      const [low, high] = [first & 0x7f, read()];
      const value = low | (high << 7);
      const [words, rank] = [(value - (recent[0] ?? 0)) / 4, recent.indexOf(value)];
      const isNear = Number.isInteger(words) && Math.abs(words) <= lanes.REACH;
      if (put(lanes.OFFSET, isNear ? lanes.NEAR + words : lanes.RANKED + rank) === lanes.NEW)
        dealt[lanes.NEW_OFFSET]?.push(low, high);
      lanes.moveToFront(recent, rank, value);
      return high;
    },
    body(walk) {
      at = numberAt(module, at)[1];
      const before = dealt[lanes.CODE]?.length ?? 0;
      walk();
      longest = Math.max(longest, (dealt[lanes.CODE]?.length ?? 0) - before);
    },
  };
  const count = sections(module).length;
  Array.from(lanes.walkModule(mover, count));
  let end = 0;
  const starts = dealt.map(({ length }) => (end += length) - length);
  const [bytes, layout] = [
    Buffer.concat(dealt.map((lane) => Buffer.from(lane))),
    { starts, sections: count, length: module.length, longest },
  ];
  if (!module.equals(lanes.gatherer(bytes, layout)(bytes.length)))
    throw new Error("The core has an instruction that www/element/lanes.ts does not know. Add its operands there.");
  return { bytes, layout };
}
