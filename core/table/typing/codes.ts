import type { GapKind } from '../column';
import type { ColumnSettings } from '../dataset';
import { isMissingByDefault, isSpreadsheetError } from '../missing-codes';
import { typedNumber } from '../notation';
import type { RawColumn } from '../raw-table';
import { foldSpelling, spellOut } from './spelling';
import { rangeOf } from './tally';

/** What the file and the analyst say that certain cells mean. */
export interface Codes {
  /** The raw column, with every number that has such a meaning held as a text. */
  raw: RawColumn;
  /** `value` is the cell's number, or NaN. */
  gapOf(text: string, value: number): GapKind | undefined;
  replacementOf(text: string): string | undefined;
}

type Lookup = (text: string, value: number) => string | undefined;

/** Codes that are numbers match by value, so -99 also covers -99.0. */
export function lookupOf(entries: [string, string][], fold = (text: string): string => text): Lookup {
  if (entries.length === 0) return () => undefined;
  const byText = new Map(entries.map(([code, answer]) => [fold(code.trim()), answer]));
  const byValue = new Map(entries.map(([code, answer]) => [typedNumber(code.trim()), answer]));
  byValue.delete(NaN);
  return (text, value) => byText.get(fold(text)) ?? byValue.get(value);
}

export function codesOf(raw: RawColumn, settings: ColumnSettings): Codes {
  const { missingCodes = [], notApplicableCodes = [], reasons = [], replacements = [] } = settings;
  const { valueLabels = [], missingRanges = [] } = raw.declared ?? {};
  const fold = settings.keepSpellings ? undefined : foldSpelling;
  const listed = (codes: readonly string[]): [string, string][] => codes.map((code) => [code, 'listed']);
  const missingInFile = lookupOf(listed(raw.missingCodes));
  const missing = lookupOf(listed(missingCodes), fold);
  const notApplicable = lookupOf(listed(notApplicableCodes), fold);
  const reasonOf = lookupOf(
    reasons.map(({ code, reason }) => [code, reason]),
    fold,
  );
  const labelOf = lookupOf(valueLabels.map(({ value, label }) => [value, label]));
  const replaced = new Map(replacements.map(({ text, value }) => [text.trim(), value.trim()]));
  const isInRange = (value: number): boolean => missingRanges.some(({ low, high }) => value >= low && value <= high);

  const hasNoCodes = [raw.missingCodes, missingCodes, notApplicableCodes, replacements, missingRanges].every(
    ({ length }) => length === 0,
  );

  const gapOf = (code: string, value: number): GapKind | undefined => {
    if (hasNoCodes && !isMissingByDefault(code)) return undefined;
    if (replaced.has(code)) return isMissingByDefault(replaced.get(code)!) ? { code } : undefined;
    const label = labelOf(code, value);
    const isStructural = notApplicable(code, value) !== undefined;
    // A file that labels "NA" as North America means a value.
    const isDefault = isMissingByDefault(code) && (label === undefined || code === '');
    if (!(isDefault || isStructural || missing(code, value) || missingInFile(code, value) || isInRange(value)))
      return undefined;
    const reason = reasonOf(code, value) ?? label ?? (isSpreadsheetError(code) ? 'Spreadsheet error' : undefined);
    const isDeclaredStructural = label !== undefined && meansNotApplicable(label) && !missing(code, value);
    return { code, ...(reason && { reason }), ...((isStructural || isDeclaredStructural) && { notApplicable: true }) };
  };

  const { lowest, highest } = rangeOf(raw.numbers);
  const numeric = [...raw.missingCodes, ...missingCodes, ...notApplicableCodes, ...replaced.keys()]
    .map((code) => typedNumber(code.trim()))
    .filter((value) => value >= lowest && value <= highest);
  const values = new Set(numeric);
  const hasNumericCodes = values.size > 0 || missingRanges.length > 0;
  return {
    raw: hasNumericCodes ? spellOut(raw, (value) => values.has(value) || isInRange(value)) : raw,
    gapOf,
    replacementOf: (text) => (hasNoCodes ? undefined : replaced.get(text)),
  };
}

export function meansNotApplicable(text: string): boolean {
  return /^(?:notapplicable|notapplic|doesnotapply|inapplicable|nichtzutreffend)$/.test(foldSpelling(text));
}
