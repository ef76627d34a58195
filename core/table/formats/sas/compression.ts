/** Unpacks one row. False unless the packed bytes fill it exactly. */
export type Unpack = (packed: Buffer, row: Buffer) => boolean;

const [AT_SIGN, SPACE] = [0x40, 0x20];
const FILLERS = [AT_SIGN, SPACE, 0];

/** COMPRESS=CHAR. The high half of a control byte is the command, and the low half is part of a length. */
export const unpackRuns: Unpack = (packed, row) => {
  let [from, to] = [0, 0];
  while (from < packed.length) {
    const command = packed[from] >> 4;
    const low = packed[from++] & 15;
    let length: number;
    /** Undefined where the bytes that follow are to be copied. */
    let filler: number | undefined;
    if (command <= 1) length = 64 + 4096 * command + 256 * low + packed[from++];
    else if (command === 2) length = 96 + low;
    else if (command === 3) return false;
    else if (command === 4) [length, filler] = [18 + 256 * low + packed[from++], packed[from++]];
    else if (command <= 7) [length, filler] = [17 + 256 * low + packed[from++], FILLERS[command - 5]];
    else if (command <= 11) length = 1 + 16 * (command - 8) + low;
    else if (command === 12) [length, filler] = [3 + low, packed[from++]];
    else [length, filler] = [2 + low, FILLERS[command - 13]];

    if (!(to + length <= row.length)) return false;
    for (const end = to + length; to < end; to++) row[to] = filler ?? packed[from++];
  }
  return from === packed.length && to === row.length;
};

/** COMPRESS=BINARY (Ross 1992). Each bit of a control word says whether a plain byte or a command comes next. */
export const unpackRoss: Unpack = (packed, row) => {
  let [from, to, control, mask] = [0, 0, 0, 0];
  while (from < packed.length) {
    mask >>= 1;
    if (mask === 0) {
      control = (packed[from++] << 8) | packed[from++];
      mask = 0x8000;
      if (from === packed.length) break;
    }
    if ((control & mask) === 0) {
      row[to++] = packed[from++];
      continue;
    }
    const command = packed[from] >> 4;
    const low = packed[from++] & 15;
    const count = command === 0 ? 3 + low : 3 + low + 16 * packed[from++];
    if (command <= 1) {
      const end = to + count + 16 * command;
      if (!(end <= row.length)) return false;
      row.fill(packed[from++] ?? 0, to, end);
      to = end;
    } else {
      const end = to + (command === 2 ? 16 + packed[from++] : command);
      if (!(count <= to && end <= row.length)) return false;
      for (; to < end; to++) row[to] = row[to - count];
    }
  }
  return from === packed.length && to === row.length;
};
