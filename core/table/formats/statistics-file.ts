import type { Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import type { ReadSettings } from '../dataset';
import type { Grid } from '../raw-table';
import { openSasDataset } from './sas/sas7bdat';
import { openSasTransport } from './sas/transport';
import { openSpss } from './spss/sav';
import { openStata } from './stata/dta';
import { tabulate, type StoredTable } from './stored-table';
import { TextReader } from './text-reader';

type Opener = (bytes: Buffer, text: TextReader, sheet?: string) => StoredTable;

/** By a file's first bytes, read as Latin-1. */
/* eslint-disable no-control-regex */
const OPENERS: [RegExp, Opener][] = [
  [/^\$FL[23]/, openSpss],
  [/^(?:<stata_dta>|[\x66-\x73][\x00-\x02]\x01\x00)/, openStata],
  [/^\x00{12}\xc2\xea\x81\x60/, openSasDataset],
  [/^HEADER RECORD\*{7}LIB/, openSasTransport],
];
const RELATIVES: [RegExp, string][] = [
  [/^.{8}ENCRYPTEDSAV/s, 'This SPSS file has a password. Save a copy without one, and open that.'],
  [/^.{40}ASCII SPSS PORT FILE/s, 'This is an SPSS portable file (.por). Save it from SPSS as .sav.'],
  [/^\x00{12}\xc2\xea\x81\x63/, 'This is a SAS catalogue, which holds no data. Open the .sas7bdat file.'],
  [/^\*\*COMPRESSED\*\* /, 'This SAS file was made by PROC CPORT, which only SAS reads. Save it as .sas7bdat.'],
];
/* eslint-enable no-control-regex */

/**
 * The table in an SPSS, Stata or SAS file; undefined if the bytes are no such file.
 * Of the settings, `layout.encoding` overrides the file's own, and `sheet` picks among a transport file's data sets.
 */
export function readStatisticsFile(bytes: Buffer, progress: Progress, settings: ReadSettings = {}): Grid | undefined {
  const opening = bytes.toString('latin1', 0, 80);
  const relative = RELATIVES.find(([signature]) => signature.test(opening));
  if (relative) throw new Refusal(relative[1]);
  const open = OPENERS.find(([signature]) => signature.test(opening))?.[1];
  if (!open) return undefined;

  const readWith = (text: TextReader): Grid => {
    const table = open(bytes, text, settings.sheet);
    const { format, sheet, sheets = [] } = table;
    if (settings.sheet !== undefined && sheet === undefined) {
      throw new Refusal(`This file has one table, and no sheet "${settings.sheet}". Open it without choosing a sheet.`);
    }
    const columns = tabulate(table, progress);
    return { format, sheet, sheets, columns, warnings: [...table.warnings, ...text.warnings()] };
  };
  const text = new TextReader(settings.layout?.encoding);
  const grid = readWith(text);
  const better = text.better();
  return better ? readWith(better) : grid;
}
