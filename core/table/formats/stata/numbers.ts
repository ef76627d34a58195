import type { Cell } from '../description';
import type { Variable } from '../stored-table';
import type { NumberType } from './sections';

/** In each type, the 27 largest values stand for `.` and then `.a` to `.z`. */
const TAGS = ['', ...[...'abcdefghijklmnopqrstuvwxyz'].map((letter) => `.${letter}`)];
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

function wholeCell(value: number, firstMissing: number): Cell {
  return value < firstMissing ? value : TAGS[value - firstMissing];
}

export function longCell(value: number): Cell {
  return wholeCell(value, 2_147_483_621);
}

export function numberReader(type: NumberType, offset: number): Variable['read'] {
  switch (type) {
    case 'byte':
      return ({ view }, start) => wholeCell(view.getInt8(start + offset), 101);
    case 'int':
      return ({ view, littleEndian }, start) => wholeCell(view.getInt16(start + offset, littleEndian), 32_741);
    case 'long':
      return ({ view, littleEndian }, start) => longCell(view.getInt32(start + offset, littleEndian));
    case 'float':
      return ({ view, littleEndian }, start) => {
        const value = view.getFloat32(start + offset, littleEndian);
        return value < 2 ** 127 ? shortestDecimal(value) : tagAbove(value, 2 ** 127);
      };
    case 'double':
      return ({ view, littleEndian }, start) => {
        const value = view.getFloat64(start + offset, littleEndian);
        return value < 2 ** 1023 ? value : tagAbove(value, 2 ** 1023);
      };
  }
}

/** Tags go up from the plain missing value in steps of 2^-12 of it. */
function tagAbove(value: number, firstMissing: number): string {
  return TAGS[Math.floor((value / firstMissing - 1) * 4096)] ?? '';
}

/** The number as it was typed: the float nearest to 1.1 is 1.10000002, which no cut-off or code would match. */
function shortestDecimal(float: number): number {
  if (Number.isInteger(float)) return float;
  const magnitude = Math.floor(Math.log10(Math.abs(float)));
  for (let digits = 6; digits <= 9; digits++) {
    const scale: number | undefined = POWERS_OF_TEN[digits - 1 - magnitude];
    const decimal = scale ? Math.round(float * scale) / scale : Number(float.toPrecision(digits));
    if (Math.fround(decimal) === float) return decimal;
  }
  return float;
}
