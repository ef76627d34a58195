import { expect, test } from 'vitest';
import { readSheet } from '../../../../core/table/read';
import { fileWith } from '../files';

const readWords = (bytes, settings?) => readSheet(fileWith(Buffer.concat([Buffer.from('word\n'), bytes])), settings);
const wordsOf = ({ columns }) => columns[0].texts.slice(1);

// The bytes are those of Python's str.encode.
test.each([
  ['windows-1252', ['Zürich', 'Köln', 'Größe'], '5afc726963680a4bf66c6e0a4772f6df65'],
  ['windows-1252', ['décès', 'Hôpital', '€5 ‘µg’'], '64e963e8730a48f4706974616c0a80352091b56792'],
  ['windows-1252', ['São João', 'não'], '53e36f204a6fe36f0a6ee36f'],
  ['windows-1252', ['Ærø', 'Århus'], 'c672f80ac572687573'],
  ['windows-1250', ['Łódź', 'Gdańsk', 'mężczyzna'], 'a3f3649f0a476461f1736b0a6deabf637a797a6e61'],
  ['windows-1250', ['Plzeň', 'muž', 'Přerov'], '506c7a65f20a6d759e0a50f865726f76'],
  ['windows-1254', ['Diyarbakır', 'Muş', 'Iğdır'], '446979617262616bfd720a4d75fe0a49f064fd72'],
  [
    'windows-1257',
    ['Šiauliai', 'Panevėžys', 'Plungė', 'Biržų'],
    'd06961756c6961690a50616e6576ebfe79730a506c756e67eb0a426972fef8',
  ],
  ['macintosh', ['Zürich', 'Köln', 'décès'], '5a9f726963680a4b9a6c6e0a648e638f73'],
  ['windows-1251', ['Москва', 'женский', 'мужской'], 'cceef1eae2e00ae6e5edf1eae8e90aecf3e6f1eaeee9'],
  ['windows-1253', ['Αθήνα', 'γυναίκα', 'άνδρας'], 'c1e8deede10ae3f5ede1dfeae10adcede4f1e1f2'],
  ['shift_jis', ['男性', '女性', 'あり'], '926a90ab0a8f9790ab0a82a082e8'],
  ['gbk', ['男', '女', '高血压'], 'c4d00ac5ae0ab8dfd1aad1b9'],
])('%s is recognised in %j', async (encoding, words, hex) => {
  const raw = await readWords(Buffer.from(hex, 'hex'));
  expect(wordsOf(raw)).toEqual(words);
  expect(raw.warnings).toEqual([expect.stringContaining(encoding)]);
});

test('a code page in doubt is read as the likeliest, with the others on offer', async () => {
  const bytes = Buffer.from('Pe\xe8ar\n', 'latin1');
  const raw = await readWords(bytes);
  expect(wordsOf(raw)).toEqual(['Peèar']);
  const [{ kind, answers }] = raw.queries!;
  expect([kind, answers[0].label]).toEqual(['suggestion', 'Central European: "Pečar"']);
  const chosen = await readWords(bytes, answers[0].change);
  expect([wordsOf(chosen), chosen.queries]).toEqual([['Pečar'], []]);
});

test('UTF-8 with a row added in a code page keeps both', async () => {
  const raw = await readWords(Buffer.concat([Buffer.from('Zürich\n'), Buffer.from('Köln\n', 'latin1')]));
  expect([wordsOf(raw), raw.warnings]).toEqual([['Zürich', 'Köln'], [expect.stringMatching(/mixes/)]]);
});

test('a lone accent far down a file is found', async () => {
  const raw = await readWords(Buffer.from(`${'Bern\n'.repeat(300_000)}Genève\n`, 'latin1'));
  expect([wordsOf(raw), raw.rowCount]).toEqual([['Bern', 'Genève'], 300_001]);
});

test.each(['utf-8', 'klingon'])('a wrong choice of %s is refused', async (encoding) => {
  await expect(readWords(Buffer.from('Köln\n', 'latin1'), { layout: { encoding } })).rejects.toThrow(encoding);
});
