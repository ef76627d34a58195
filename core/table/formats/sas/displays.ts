import { quotedList } from '../../../common/words';
import { clockTime, datesFrom, leadingZeros, SECONDS_A_DAY, START_OF_1960, type Display } from '../display';

export interface SasFormat {
  name: string;
  width: number;
  decimals: number;
}

const anyOf = (...names: string[]): RegExp => new RegExp(`^(?:${names.join('|')})$`);

/** A format says what the number counts, whichever part of it SAS would print. */
const DAYS = anyOf(
  'DATE|DAY|DOWNAME|JULDAY|JULIAN|MONNAME|MONTH|MONYY|QTRR?|YEAR|YYMON|MINGUO|NENGO|H(?:EB)?DATE',
  '(?:DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?',
  'WEEK(?:DAT[EX]|DAY|[UVW])|YYWEEK[UVW]|WORDDAT[EX]',
  '(?:[BE]|IS)8601DA|NLDATE[A-Z]*|[A-Z]{3}DF(?:DD|DE|DN|DWN|MN|MY|WDX|WKX)',
);
const SECONDS = anyOf(
  'DATETIME|DATEAMPM|MDYAMPM|DT(?:DATE|MONYY|WKDATX|YEAR|YYQC)',
  '(?:[BE]|IS)8601(?:D[NTXZ]|LX)|NLDATM[A-Z]*|[A-Z]{3}DFDT',
);
const TIMES = anyOf('TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|NLTIM(?:E|AP)|(?:[BE]|IS)8601(?:T[MXZ]|LZ)');
const PLAIN = anyOf(
  '|[DEFZ]|BEST[DX]?|(?:COMMA|DOLLAR|EURO|NUM)X?|PERCENTN?|NEGPAREN|PVALUE|NL(?:NUM|MNY|PCT)[A-Z]*',
  '\\$(?:|F|CHAR|UPCASE|VARYING)',
);

/** Some writers put the width into the name, as in DATE9. A name itself never ends in a digit. */
function bareName({ name }: SasFormat): string {
  return name.toUpperCase().replace(/\d{0,5}(?:\.\d*)?$/, '');
}

export function displayOf(format: SasFormat): Display | undefined {
  const name = bareName(format);
  if (DAYS.test(name)) return datesFrom(START_OF_1960, 1);
  if (SECONDS.test(name)) return datesFrom(START_OF_1960, SECONDS_A_DAY);
  if (TIMES.test(name)) return clockTime;
  return name === 'Z' && format.decimals === 0 ? leadingZeros(format.width) : undefined;
}

export function formatWarnings(columns: { name: string; format: SasFormat }[]): string[] {
  const unknown = columns.filter(
    ({ format }) => ![DAYS, SECONDS, TIMES, PLAIN].some((kind) => kind.test(bareName(format))),
  );
  if (unknown.length === 0) return [];
  const names = quotedList(unknown.map(({ name }) => name));
  return [
    `SAS keeps its own formats and value labels outside the data file, so the stored codes are shown for ${names}.`,
  ];
}
