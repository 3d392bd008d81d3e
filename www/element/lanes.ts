// WebAssembly packs an eighth smaller when each kind of operand is kept with its own kind, in a lane.
// One walk over the instructions both deals them out (scripts/lib/pack.ts) and gathers them again.

// The opcodes come last, so that damage anywhere in the stream leaves a module that will not compile.
export const [OUTSIDE, WIDE, ADDRESS, CALL, CONSTANT, NEW_OFFSET, OFFSET, SET, GET, CODE] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
];
export const LANES = 10;

export const I32_CONST = 0x41;
/** These stand in the lanes for an `i32.const` of three bytes or more, and for one that is added to something. */
export const [ADDRESS_CONST, OFFSET_CONST] = [0xff, 0xfe];

/**
 * An offset of one byte stands for itself. A longer one is written as NEW, as RANKED plus its rank among those lately
 * used, or as NEAR plus the words from the last one.
 */
export const [NEW, RANKED, NEAR, REACH] = [128, 129, 240, 6];

/** Each moves something between the module and the lanes. */
export interface Mover {
  byte(lane: number): number;
  opcode(): number;
  /** The first byte of a local's index, which the lane holds as its rank among those lately used. */
  local(lane: number, recent: Uint16Array): number;
  /** Up to two bytes. Gives the last of them. */
  offset(recent: Uint16Array): number;
  /** A function's length is in no lane, since the walk finds its end. */
  body(walk: () => void): void;
}

export function moveToFront(recent: Uint16Array, rank: number, value = recent[rank] ?? 0): number {
  for (let at = rank < 0 ? recent.length - 1 : rank; at > 0; at--) recent[at] = recent[at - 1] ?? 0;
  return (recent[0] = value);
}

const UNUSED = Uint16Array.from({ length: 256 }, (_, index) => index);

/** Follows the binary format of WebAssembly 2.0, and pauses before each function. */
export function* walkModule(move: Mover, sections: number): Generator<void> {
  const number = (lane: number): number => {
    let [value, scale, byte] = [0, 1, 0x80];
    for (; byte > 0x7f; scale *= 0x80) value += ((byte = move.byte(lane)) & 0x7f) * scale;
    return value;
  };
  const bytes = (lane: number, count: number): void => {
    while (count--) move.byte(lane);
  };
  const numbers = (count: number): void => {
    while (count--) number(CODE);
  };
  const [locals, offsets] = [new Uint16Array(UNUSED), new Uint16Array(90)];
  const offset = (): void => {
    if (move.offset(offsets) > 0x7f) number(ADDRESS);
  };
  const memory = (): void => {
    number(CODE);
    offset();
  };
  const vector = (opcode: number): void => {
    if (opcode <= 11 || (opcode >= 84 && opcode <= 93)) memory();
    if (opcode === 12 || opcode === 13) bytes(WIDE, 16);
    if ((opcode >= 21 && opcode <= 34) || (opcode >= 84 && opcode <= 91)) move.byte(CODE);
  };
  const body = (): void => {
    locals.set(UNUSED);
    numbers(2 * number(CODE));
    for (let depth = 1; depth > 0;) {
      const opcode = move.opcode();
      if (opcode >= 0x20 && opcode <= 0x22) {
        const lane = opcode === 0x20 ? GET : SET;
        if (move.local(lane, locals) > 0x7f) number(lane);
      } else if (opcode === I32_CONST) number(CONSTANT);
      else if (opcode === OFFSET_CONST) offset();
      else if (opcode > 0x44 && opcode < 0xd0) continue;
      else if (opcode >= 0x28 && opcode <= 0x3e) memory();
      else if (opcode === 0x10) number(CALL);
      else if (opcode === 0x0b) depth--;
      else if (opcode >= 0x02 && opcode <= 0x04) {
        depth++;
        number(CODE);
      } else if (opcode === ADDRESS_CONST) number(ADDRESS);
      else if (opcode === 0x42) number(WIDE);
      else if (opcode === 0x43 || opcode === 0x44) bytes(WIDE, opcode === 0x43 ? 4 : 8);
      else if (opcode === 0x0e) numbers(number(CODE) + 1);
      else if (opcode === 0x1c) numbers(number(CODE));
      else if (opcode === 0xfc) numbers(BULK_OPERANDS[number(CODE) - 8] ?? 0);
      else if (opcode === 0xfd) vector(number(CODE));
      else numbers(OPERANDS[opcode] ?? 0);
    }
  };

  bytes(OUTSIDE, HEADER_BYTES);
  while (sections--) {
    const [id, length] = [move.byte(OUTSIDE), number(OUTSIDE)];
    if (id !== CODE_SECTION) bytes(OUTSIDE, length);
    for (let functions = id === CODE_SECTION ? number(OUTSIDE) : 0; functions > 0; functions--) {
      yield;
      move.body(body);
    }
  }
}

export const HEADER_BYTES = 8;
const CODE_SECTION = 10;
const BULK_OPERANDS = [2, 1, 2, 1, 2, 1, 2, 1, 1, 1];
const OPERANDS = new Uint8Array(256);
for (const opcode of [0x0c, 0x0d, 0x23, 0x24, 0x25, 0x26, 0x3f, 0x40, 0xd0, 0xd2]) OPERANDS[opcode] = 1;
OPERANDS[0x11] = 2;

export interface Layout {
  /** Where each lane starts. */
  starts: number[];
  sections: number;
  length: number;
  /** The most that one function has in the lane of opcodes. */
  longest: number;
}

/** Gives a function that takes how much of `lanes` has arrived, and returns as much more of the module as that allows. */
export function gatherer(
  lanes: Uint8Array,
  { starts, sections, length, longest }: Layout,
): (arrived: number) => Uint8Array {
  const [module, next] = [new Uint8Array(length), Int32Array.from(starts)];
  let at = 0;
  const take = (lane: number): number => {
    // Damaged lanes could otherwise be walked for ever.
    if (at > length) throw new RangeError("The lanes hold more than the module.");
    return lanes[(next[lane] = (next[lane] ?? 0) + 1) - 1] ?? 0;
  };
  const mover: Mover = {
    byte: (lane) => (module[at++] = take(lane)),
    opcode() {
      const opcode = take(CODE);
      module[at++] = opcode >= OFFSET_CONST ? I32_CONST : opcode;
      return opcode;
    },
    local: (lane, recent) => (module[at++] = moveToFront(recent, take(lane))),
    offset(recent) {
      const code = take(OFFSET);
      if (code < NEW) return (module[at++] = code);
      let value = code < NEAR - REACH ? (recent[code - RANKED] ?? 0) : (recent[0] ?? 0) + 4 * (code - NEAR);
      if (code === NEW) value = take(NEW_OFFSET) | (take(NEW_OFFSET) << 7);
      moveToFront(recent, recent.indexOf(value), value);
      module[at++] = value | 0x80;
      return (module[at++] = value >> 7);
    },
    body(walk) {
      const start = at;
      walk();
      const size: number[] = [];
      for (let rest = at - start; rest > 0; rest >>= 7) size.push(rest > 0x7f ? (rest & 0x7f) | 0x80 : rest);
      module.copyWithin(start + size.length, start, at).set(size, start);
      at += size.length;
    },
  };
  const walk = walkModule(mover, sections);
  return (arrived) => {
    const from = at;
    while ((arrived >= lanes.length || arrived >= (next[CODE] ?? 0) + longest) && !walk.next().done);
    return module.slice(from, at);
  };
}
