import { Refusal } from '../../../common/refusal';
import { quotedList } from '../../../common/words';
import type { ByteReader } from '../byte-reader';
import type { StoredTable, Variable } from '../stored-table';
import type { TextReader } from '../text-reader';
import { displayOf } from './displays';
import { longCell, numberReader } from './numbers';
import { isWide, readSections, rowLength, widthOf, type Sections } from './sections';

/** No encoding is declared: formats before 118 have none, and later ones often keep older text unconverted. */
export function openStata(bytes: Buffer, text: TextReader): StoredTable {
  const sections = readSections(bytes);
  const { file, types, rowCount, dataStart } = sections;
  const labelSets = new Map(
    sections.labelSets.map(({ name, table }) => [text.read(name), readValueLabels(file.over(table), text)]),
  );

  const variables: Variable[] = [];
  const [aliases, unlabelled, businessDates]: string[][] = [[], [], []];
  let offset = 0;
  types.forEach((type, index) => {
    const [name, label, format, labelSet] = [
      sections.names,
      sections.labels,
      sections.formats,
      sections.labelSetNames,
    ].map((fields) => text.read(fields[index]));
    const at = offset;
    offset += widthOf(type);
    if (type === 'alias') aliases.push(name);
    else if (type === 'strL')
      variables.push({ name, label, isNumeric: false, read: longTextReader(sections, name, at, text) });
    else if (typeof type === 'number') {
      variables.push({
        name,
        label,
        isNumeric: false,
        read: ({ buffer }, start) => text.read(buffer, start + at, type),
      });
    } else {
      const valueLabels = labelSets.get(labelSet);
      if (labelSet !== '' && !valueLabels) unlabelled.push(name);
      if (/^%-?tb/.test(format)) businessDates.push(name);
      variables.push({
        name,
        label,
        isNumeric: true,
        valueLabels,
        display: displayOf(format),
        read: numberReader(type, at),
      });
    }
  });

  const notes: [string[], string][] = [
    [aliases, 'Lacuna left out the aliases of variables in another file'],
    [unlabelled, 'The file names value labels that it does not hold, so only the codes are shown for'],
    [businessDates, 'Business dates need a calendar that is not in the file, so day numbers are shown for'],
  ];
  const length = rowLength(types);
  return {
    format: 'Stata data file',
    variables,
    rowCount,
    locateRow: (row) => ({ bytes: file, start: dataStart + row * length }),
    warnings: notes.filter(([names]) => names.length > 0).map(([names, note]) => `${note}: ${quotedList(names)}.`),
  };
}

function readValueLabels(table: ByteReader, text: TextReader): Variable['valueLabels'] {
  const [count, textLength] = [table.int32(), table.int32()];
  const starts = table.list(count, () => table.unsigned(4));
  const values = table.list(count, () => longCell(table.int32()));
  table.require(
    table.remaining === textLength && starts.every((start) => start < textLength),
    'its value labels cannot be read',
  );
  const texts = table.bytes(textLength);
  return values.map((value, index) => ({ value, label: text.read(texts.subarray(starts[index])) }));
}

/** The cell holds the variable and row at which the text was first stored; two zeros are the empty text. */
function longTextReader(
  { release, longTexts }: Sections,
  name: string,
  offset: number,
  text: TextReader,
): Variable['read'] {
  const variableSize = release === 117 ? 4 : isWide(release) ? 3 : 2;
  return (file, start) => {
    const key = `${file.unsigned(variableSize, start + offset)},${file.unsigned(8 - variableSize)}`;
    if (key === '0,0') return '';
    file.require(longTexts.has(key), 'a long text is missing');
    const content = longTexts.get(key);
    if (content) return text.read(content);
    throw new Refusal(`"${name}" holds files or other binary data. Drop it in Stata, and save the data again.`, [name]);
  };
}
