import type { ByteReader } from '../byte-reader';
import type { Cell } from '../description';
import { clockTime, datesFrom, dayOf, leadingZeros, SECONDS_A_DAY, type Display } from '../display';
import type { Variable } from '../stored-table';
import type { TextReader } from '../text-reader';
import { SLOT, type Records, type VariableRecord } from './records';

export const SYSTEM_MISSING = -Number.MAX_VALUE;

/** Subtypes of extension records. */
const [FLOATS, MEASURES, LONG_NAMES, VERY_LONG_TEXTS, LONG_TEXT_LABELS, LONG_TEXT_MISSING] = [4, 11, 13, 14, 21, 22];
const MEASURE_NAMES = [undefined, 'nominal', 'ordinal', 'scale'] as const;

/** DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS; then TIME, DTIME and MTIME; then N. */
const DATE_FORMATS = [20, 22, 23, 24, 28, 29, 30, 38, 39, 41];
const TIME_FORMATS = [21, 25, 40];
const ZEROS_FORMAT = 16;
const gregorianSeconds = datesFrom(dayOf(1582, 9, 14), SECONDS_A_DAY);

export function describeVariables(file: ByteReader, records: Records, text: TextReader): Variable[] {
  const extension = (subtype: number): ByteReader => file.over(records.extensions.get(subtype) ?? Buffer.alloc(0));
  const longNames = readPairs(extension(LONG_NAMES));
  const longWidths = readPairs(extension(VERY_LONG_TEXTS));
  const measures = readMeasures(extension(MEASURES), records.variables.length);
  const systemMissing = records.extensions.has(FLOATS) ? extension(FLOATS).float64() : SYSTEM_MISSING;

  const variables: Variable[] = [];
  for (let index = 0; index < records.variables.length;) {
    const record = records.variables[index];
    const key = record.shortName.toString('latin1').replace(/[ \0]+$/, '');
    // A text of over 255 bytes is stored as several variables, one for every 252 bytes.
    const segmentCount = longWidths.has(key) ? Math.ceil(parseInt(longWidths.get(key)!, 10) / 252) : 1;
    const segments = records.variables.slice(index, index + segmentCount);
    file.require(
      segments.length > 0 &&
        segments.length === segmentCount &&
        (segmentCount === 1 || segments.every(({ width }) => width > 0)),
      'a long text variable has the wrong width',
    );
    const cellOf = (value: Buffer): Cell => (record.width === 0 ? file.over(value).float64() : text.read(value));
    const missing = record.missing.map(cellOf);
    variables.push({
      name: text.read(longNames.has(key) ? Buffer.from(longNames.get(key)!, 'latin1') : record.shortName),
      label: text.read(record.label),
      isNumeric: record.width === 0,
      display: record.width === 0 ? displayOf(record) : undefined,
      measure: MEASURE_NAMES[measures[index]],
      valueLabels: record.valueLabels.map(({ value, label }) => ({ value: cellOf(value), label: text.read(label) })),
      missingValues: missing.slice(record.hasRange ? 2 : 0),
      missingRange: record.hasRange ? rangeOf(Number(missing[0]), Number(missing[1])) : undefined,
      read: record.width === 0 ? numberReader(record, systemMissing) : textReader(segments, text),
    });
    index += segmentCount;
  }
  addLongTextLabels(extension(LONG_TEXT_LABELS), variables, text);
  addLongTextMissing(extension(LONG_TEXT_MISSING), variables, text);
  return variables;
}

/** `SHORT=value`, separated by tabs. They stay undecoded, since a short name may end in the middle of a letter. */
function readPairs(record: ByteReader): Map<string, string> {
  const pairs = record.ascii(record.remaining).split('\t');
  return new Map(pairs.map((pair) => pair.split('=')).flatMap(([key, value]) => (value ? [[key, value]] : [])));
}

/** Each variable has two or three integers, of which the first is its measurement level. */
function readMeasures(record: ByteReader, count: number): number[] {
  const size = record.remaining / count;
  return size === 8 || size === 12 ? record.list(count, (index) => record.int32(index * size)) : [];
}

/** Some writers give LOWEST and HIGHEST as NaN or an infinity. */
function rangeOf(low: number, high: number): { low: number; high: number } {
  return { low: Number.isFinite(low) ? low : -Number.MAX_VALUE, high: Number.isFinite(high) ? high : Number.MAX_VALUE };
}

function displayOf({ format }: VariableRecord): Display | undefined {
  if (DATE_FORMATS.includes(format.type)) return gregorianSeconds;
  if (TIME_FORMATS.includes(format.type)) return clockTime;
  return format.type === ZEROS_FORMAT && format.decimals === 0 ? leadingZeros(format.width) : undefined;
}

function numberReader({ slot }: VariableRecord, systemMissing: number): Variable['read'] {
  return ({ view, littleEndian }, start) => {
    const value = view.getFloat64(start + slot * SLOT, littleEndian);
    return value === systemMissing || value === SYSTEM_MISSING ? NaN : value;
  };
}

function textReader(segments: VariableRecord[], text: TextReader): Variable['read'] {
  const [{ slot, width }] = segments;
  if (segments.length === 1) return ({ buffer }, start) => text.read(buffer, start + slot * SLOT, width);
  const joined = Buffer.alloc(segments.reduce((sum, segment) => sum + segment.width, 0));
  return ({ buffer }, start) => {
    let length = 0;
    for (const segment of segments) {
      const from = start + segment.slot * SLOT;
      length += buffer.copy(joined, length, from, from + segment.width);
    }
    return text.read(joined);
  };
}

function countedText(record: ByteReader, text: TextReader): string {
  return text.read(record.bytes(record.int32()));
}

function namedVariable(record: ByteReader, variables: Variable[], text: TextReader): Variable {
  const name = countedText(record, text).toLowerCase();
  const variable = variables.find((candidate) => candidate.name.toLowerCase() === name);
  if (!variable) throw record.damaged('it has labels or missing codes for a variable that is not there');
  return variable;
}

function addLongTextLabels(record: ByteReader, variables: Variable[], text: TextReader): void {
  while (record.remaining > 0) {
    const variable = namedVariable(record, variables, text);
    record.skip(4);
    variable.valueLabels = record.list(record.int32(), () => ({
      value: countedText(record, text),
      label: countedText(record, text),
    }));
  }
}

function addLongTextMissing(record: ByteReader, variables: Variable[], text: TextReader): void {
  while (record.remaining > 0) {
    const variable = namedVariable(record, variables, text);
    const [count, length] = [record.unsigned(1), record.int32()];
    variable.missingValues = record.list(count, (index) => {
      // Older versions of PSPP repeat the length before every value.
      if (index > 0 && record.int32() !== length) record.position -= 4;
      return text.read(record.bytes(length));
    });
  }
}
