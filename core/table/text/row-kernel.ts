import { advance, defineKernels } from '../../compute/simd/module';

/**
 * Splits ordinary rows and converts their plain decimals, sixteen bytes at a time. It must agree with `FieldCursor`
 * and `NumberScanner`, to which it leaves every other row and number.
 */
export interface RowKernel {
  /**
   * Reads up to `mostRows` rows of exactly `width` cells that end before `limit`, and returns how many. Cells go to
   * `values` and `marks` row by row. Each that is not blank, converted or remembered adds its index, start and end to `others`.
   * `result` gets the address of the next row and the end of `others`.
   */
  readRows(
    at: number,
    limit: number,
    delimiter: number,
    width: number,
    mostRows: number,
    values: number,
    marks: number,
    others: number,
    masks: number,
    powers: number,
    known: number,
    result: number,
  ): number;
  /** From now on this text gets `mark` at once. `tag` is twice the columns left in the row, plus 1 if quoted. */
  remember(start: number, stop: number, tag: number, mark: number, masks: number, known: number): void;
}

const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const term = (value: string | number): string =>
  typeof value === 'number' ? `(i32.const ${value})` : value.startsWith('(') ? value : get(value);
/** An instruction whose operands are whole numbers, names of locals or other instructions. */
const op = (name: string, ...operands: (string | number)[]): string => `(${name} ${operands.map(term).join(' ')})`;
const add = (left: string, right: string | number): string => op('i32.add', left, right);
const sub = (left: string | number, right: string | number): string => op('i32.sub', left, right);
const is = (left: string, right: string | number): string => op('i32.eq', left, right);
const byteAt = (address: string): string => op('i32.load8_u', address);
const each = (byte: string | number): string => op('i8x16.splat', byte);
const leaveIf = (label: string, condition: string): string => `(br_if $${label} ${term(condition)})`;

const [LINE_FEED, RETURN, SPACE, QUOTE, MINUS, POINT, ZERO] = [...'\n\r "-.0'].map((text) => text.charCodeAt(0));

/** Moves $end to the next of these bytes. The caller puts one of each after `limit`. */
function seek(...bytes: (string | number)[]): string {
  const matches = bytes.map((byte) => op('i8x16.eq', 'chunk', each(byte))).reduce((a, b) => op('v128.or', a, b));
  return `
  (block $found (loop $seek
    ${set('chunk', op('v128.load', 'end'))} ${set('bits', op('i8x16.bitmask', matches))}
    ${leaveIf('found', 'bits')} ${advance('$end', 16)} (br $seek)))
  ${set('end', add('end', op('i32.ctz', 'bits')))}`;
}

/** Sets $start and $stop around the cell's text, and $end on the byte that should end the field. */
const FIND_CELL = `
  (block $bare (loop $spaces ${leaveIf('bare', op('i32.ne', byteAt('at'), SPACE))} ${advance('$at', 1)} (br $spaces)))
  (if ${is(byteAt('at'), QUOTE)}
    (then
      ${set('start', add('at', 1))} ${set('end', get('at'))}
      (loop $doubled
        ${advance('$end', 1)} ${seek(QUOTE)} ${set('stop', get('end'))} ${advance('$end', 1)}
        ${leaveIf('doubled', is(byteAt('end'), QUOTE))}))
    (else
      ${set('start', get('at'))} ${set('end', get('at'))}
      ${seek('delimiter', LINE_FEED, RETURN)} ${set('stop', get('end'))}))`;

const nonDigits = (address: string): string =>
  op('i8x16.bitmask', op('i8x16.gt_u', op('i8x16.sub', op('v128.load', address), each(ZERO)), each(9)));

/** Sets `target` to the value of the 16 digits that end `back` digits before $stop, passing over the point. */
function sixteenDigits(target: string, back: number): string {
  // `masks` is 32 zeros and then 32 times 255, so a load from it keeps the last so many bytes.
  const last = (count: string): string => op('v128.load', add(add('masks', count), 16 - back));
  const before = (distance: number): string => op('v128.load', sub('stop', back + distance));
  const joined = op('v128.bitselect', before(16), before(17), last('unmoved'));
  const lane = (index: number): string => op('i64.extend_i32_u', `(i32x4.extract_lane ${index} ${get('chunk')})`);
  const weights = (weight: number): string => `(v128.const i16x8 ${`${weight} 1 `.repeat(4)})`;
  return [
    set('chunk', op('v128.and', op('i8x16.sub', joined, each(ZERO)), last('digits'))),
    // Neighbours merge into numbers of two digits, then four, then eight.
    set('chunk', op('i16x8.shr_u', op('i16x8.mul', 'chunk', op('i16x8.splat', 10 * 256 + 1)), 8)),
    set('chunk', op('i32x4.dot_i16x8_s', 'chunk', weights(100))),
    set('chunk', op('i32x4.dot_i16x8_s', op('i16x8.narrow_i32x4_u', 'chunk', 'chunk'), weights(10_000))),
    set(target, op('i64.add', op('i64.mul', lane(0), '(i64.const 100000000)'), lane(1))),
  ].join('\n');
}

/** Splits a double into halves whose products are exact. */
const split = (value: string): string =>
  set('scaled', op('f64.mul', value, `(f64.const ${2 ** 27 + 1})`)) +
  set(`${value}High`, op('f64.sub', 'scaled', op('f64.sub', 'scaled', value))) +
  set(`${value}Low`, op('f64.sub', value, `${value}High`));
const plusProduct = (sum: string, [left, right]: string[]): string => op('f64.add', sum, op('f64.mul', left, right));
const nudged = (factor: number): string => op('f64.add', 'value', op('f64.mul', 'correction', `(f64.const ${factor})`));

/** Corrects $value, the quotient of a rounded $whole, as `divideLong` in numbers.ts does (Dekker 1971). */
const CORRECT_QUOTIENT = `
  ${split('value')} ${split('power')} ${set('product', op('f64.mul', 'value', 'power'))}
  ${set(
    'correction',
    [
      ['valueHigh', 'powerLow'],
      ['valueLow', 'powerHigh'],
      ['valueLow', 'powerLow'],
    ].reduce(plusProduct, op('f64.sub', op('f64.mul', 'valueHigh', 'powerHigh'), 'product')),
  )}
  ${set('correction', op('f64.sub', op('f64.sub', 'rounded', 'product'), 'correction'))}
  ${set('scaled', op('f64.convert_i64_s', op('i64.sub', 'whole', op('i64.trunc_f64_s', 'rounded'))))}
  ${set('correction', op('f64.div', op('f64.add', 'correction', 'scaled'), 'power'))}
  ${leaveIf('other', op('f64.ne', nudged(1 + 1e-12), nudged(1 - 1e-12)))}
  ${set('value', nudged(1))}`;

/** Sets $value and $mark from digits with at most one point among them, or leaves to $other. */
const CONVERT = `
  ${set('negative', is(byteAt('start'), MINUS))} ${set('first', add('start', 'negative'))}
  ${set('length', sub('stop', 'first'))}
  ${leaveIf('other', op('i32.gt_u', sub('length', 1), 23))}
  ${set('bits', op('i32.or', nonDigits('first'), op('i32.shl', nonDigits(add('first', 16)), 16)))}
  ${set('point', op('i32.ctz', 'bits'))}
  ${leaveIf('other', op('i32.gt_u', sub('point', 1), 14))}
  ${leaveIf('other', op('i32.and', is(byteAt('first'), ZERO), op('i32.gt_u', 'point', 1)))}
  ${set('digits', get('length'))} ${set('unmoved', get('length'))} ${set('decimals', term(0))}
  (if ${op('i32.lt_u', 'point', 'length')} (then
    ${advance('$digits', -1)} ${set('decimals', sub('digits', 'point'))} ${set('unmoved', get('decimals'))}
    ${leaveIf('other', op('i32.ne', byteAt(add('first', 'point')), POINT))}
    ${leaveIf('other', op('i32.ne', op('i32.ctz', op('i32.and', 'bits', sub('bits', 1))), 'length'))}
    ${leaveIf('other', op('i32.eqz', 'decimals'))}))
  ${sixteenDigits('whole', 0)}
  (if ${op('i32.gt_u', 'digits', 15)} (then
    ${sixteenDigits('upper', 16)}
    ${leaveIf('other', op('i64.ge_u', 'upper', '(i64.const 900)'))}
    ${set('whole', op('i64.add', 'whole', op('i64.mul', 'upper', '(i64.const 10000000000000000)')))}))
  ${set('rounded', op('f64.convert_i64_s', 'whole'))}
  ${set('power', op('f64.load', add('powers', op('i32.shl', 'decimals', 3))))}
  ${set('value', op('f64.div', 'rounded', 'power'))}
  (if ${op('i64.lt_u', 'whole', '(i64.const 1000000000000000)')}
    (then ${set('mark', op('i32.mul', 'decimals', is(byteAt(sub('stop', 1)), ZERO)))})
    (else ${CORRECT_QUOTIENT}))
  ${set('value', op('f64.add', op('f64.mul', 'value', op('f64.convert_i32_s', sub(1, add('negative', 'negative')))), '(f64.const 0)'))}`;

/** Texts of up to 16 bytes are remembered in 32-byte slots: the text, its tag and its mark. The latest wins a slot. */
const SLOT_BITS = 15;
export const KNOWN_BYTES = 32 << SLOT_BITS;
const half = (index: number): string => `(i64x2.extract_lane ${index} ${get('chunk')})`;
const mix = (left: string, right: string): string =>
  op('i64.mul', op('i64.xor', left, op('i64.rotl', right, '(i64.const 29)')), '(i64.const 0x5851f42d4c957f2d)');

/** Sets $chunk to the text and $slot to its address. */
const FIND_SLOT = `
  ${set('chunk', op('v128.and', op('v128.load', sub('stop', 16)), op('v128.load offset=16', add('masks', sub('stop', 'start')))))}
  ${set('slot', op('i32.wrap_i64', op('i64.shr_u', mix(mix(op('i64.extend_i32_u', 'tag'), half(0)), half(1)), `(i64.const ${64 - SLOT_BITS})`)))}
  ${set('slot', add('known', op('i32.shl', 'slot', 5)))}`;

const declare = (kind: string, type: string, names: string): string =>
  names.replace(/\w+/g, (name) => `(${kind} $${name} ${type})`);

export const createRowKernel = defineKernels<RowKernel>(`
  (func (export "readRows")
    ${declare('param', 'i32', 'at limit delimiter width mostRows values marks others masks powers known result')} (result i32)
    ${declare('local', 'i32', 'rows cell left start stop end bits negative first length point digits unmoved decimals mark tag slot')}
    ${declare('local', 'f64', 'value valueHigh valueLow power powerHigh powerLow rounded scaled product correction')}
    ${declare('local', 'i64', 'whole upper')} (local $chunk v128)
    (block $done (loop $row
      ${op('i32.store', 'result', 'at')} ${op('i32.store offset=4', 'result', 'others')}
      ${leaveIf('done', is('rows', 'mostRows'))} ${set('left', get('width'))}
      (loop $field
        ${FIND_CELL}
        ${leaveIf('done', op('i32.ge_u', add('end', 1), 'limit'))}
        ${set('mark', term(0))}
        (block $store
          (block $other ${CONVERT} (br $store))
          ${set('value', '(f64.const nan)')}
          ${leaveIf('store', is('start', 'stop'))}
          ${set('tag', add(add('left', 'left'), op('i32.ne', 'start', 'at')))}
          (if ${op('i32.le_u', sub('stop', 'start'), 16)} (then
            ${FIND_SLOT}
            (if ${op('i32.and', op('i8x16.all_true', op('i8x16.eq', 'chunk', op('v128.load', 'slot'))), is('tag', op('i32.load offset=16', 'slot')))}
              (then ${set('mark', op('i32.load offset=20', 'slot'))} (br $store)))))
          ${op('i32.store', 'others', 'cell')} ${op('i32.store offset=4', 'others', 'start')} ${op('i32.store offset=8', 'others', 'stop')}
          ${advance('$others', 12)})
        ${op('f64.store', add('values', op('i32.shl', 'cell', 3)), 'value')} ${op('i32.store', add('marks', op('i32.shl', 'cell', 2)), 'mark')}
        ${advance('$cell', 1)} ${advance('$left', -1)} ${set('at', add('end', 1))}
        (if ${get('left')} (then ${leaveIf('field', is(byteAt('end'), 'delimiter'))} (br $done))))
      (if ${op('i32.ne', byteAt('end'), LINE_FEED)} (then
        ${leaveIf('done', op('i32.or', op('i32.ne', byteAt('end'), RETURN), is(byteAt('at'), RETURN)))}
        ${set('at', add('at', is(byteAt('at'), LINE_FEED)))}))
      ${advance('$rows', 1)} (br $row)))
    ${get('rows')})

  (func (export "remember") ${declare('param', 'i32', 'start stop tag mark masks known')} (local $slot i32) (local $chunk v128)
    (if ${op('i32.gt_u', sub('stop', 'start'), 16)} (then (return)))
    ${FIND_SLOT}
    ${op('v128.store', 'slot', 'chunk')} ${op('i32.store offset=16', 'slot', 'tag')} ${op('i32.store offset=20', 'slot', 'mark')})`);
