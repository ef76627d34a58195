import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { hasShared, sharedPath } from '../support/shared';
import { launchApp } from './support/app';
import { writeText } from './support/files';

/** 200 patients under a title and over a note. Row 150 has `<0.5` for the CRP, and every tenth has -99 for the weight. */
const REGISTRY = [
  'Liver registry, spring export',
  '',
  'patient;visit;crp;weight;city',
  ...Array.from({ length: 200 }, (_, row) =>
    [
      String(row + 1).padStart(4, '0'),
      `${String(1 + (row % 28)).padStart(2, '0')}/03/2021`,
      row === 149 ? '<0.5' : `${1 + ((row * 7) % 23)},5`,
      row % 10 === 0 ? -99 : `${55 + ((row * 13) % 41)},25`,
      row % 17 === 3 ? '' : ['Köln', 'München', 'Zürich'][row % 3],
    ].join(';'),
  ),
  '',
  'Source: the liver clinic',
].join('\r\n');

let app, page;
beforeAll(async () => ({ page } = app = await launchApp()));
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app.close());

const tab = (name) => page.getByRole('tab', { name }).click();
const header = (name) => page.getByRole('columnheader', { name });
const cell = (name) => page.getByRole('gridcell', { name, exact: true }).first();
const hasSize = (size) => page.getByRole('region', { name: 'Open file' }).getByText(size).waitFor();
const dialog = () => page.getByRole('dialog', { name: 'How the file is read' });
const shown = (name) => dialog().getByRole('combobox', { name }).locator('option:checked').innerText();

test('the preview shows what was detected, and changes nothing until it is applied', async () => {
  await app.openByDialog(writeText(app.folder, 'registry.csv', Buffer.from(REGISTRY, 'latin1')));
  await hasSize('200 rows, 5 columns');
  await app.button('How it was read…').click();
  await dialog().getByRole('row', { name: 'left out 1 Liver registry' }).waitFor();
  await dialog().getByRole('row', { name: 'names 3 patient' }).waitFor();
  expect(await shown('Encoding')).toBe('Detected: Western European');
  expect(await shown('Delimiter')).toBe('Detected: Semicolon');
  expect(await shown('weight: decimal mark')).toContain('Detected: Comma');
  expect(await shown('visit: date order')).toBe('Detected: Day, month, year');
  expect(await dialog().getByLabel('Last row').getAttribute('placeholder')).toBe('203');

  await dialog().getByLabel('Encoding').selectOption('Cyrillic');
  await dialog().getByRole('cell', { name: 'Kцln' }).first().waitFor();
  await app.button('Cancel').click();
  await cell('Köln').waitFor();

  await app.menu('How It Was Read…');
  await dialog().getByLabel('Last row').fill('2');
  await app.button('Apply').click();
  await dialog().getByText('cannot end at row 2').waitFor();
  await dialog().getByLabel('Last row').fill('183');
  await app.button('Apply').click();
  await hasSize('180 rows, 5 columns');
  await app.button('Undo').click();
  await hasSize('200 rows, 5 columns');
});

test('a question leads to its cell, keeps its column out of an analysis, and takes one answer', async () => {
  const question = page.getByRole('region', { name: 'Question: crp' });
  await app.goTo('Analysis');
  await app.chooseColumns('Outcome', ['crp']);
  await app.chooseColumns('Predictors', ['weight']);
  await page.getByText('cannot be analysed until').first().waitFor();

  await app.goTo('Data');
  await question.getByRole('button', { name: 'Row 150' }).click();
  await page.getByRole('gridcell', { name: '<0.5: not read', selected: true }).waitFor();
  await question.getByRole('textbox').fill('0,25');
  await question.getByRole('button', { name: 'Use', exact: true }).click();
  await page.getByRole('gridcell', { name: '0.25', exact: true, selected: true }).waitFor();
  expect(await question.count()).toBe(0);

  await app.goTo('Analysis');
  await app.chooseMethod('Complete-case');
  expect(await (await app.run(1)).innerText()).toContain('200');
});

test('a suggestion is applied by one click, and the gaps keep their code', async () => {
  await app.goTo('Data');
  const suggestion = page.getByRole('region', { name: 'Suggestion: weight' });
  await suggestion.getByRole('button', { name: 'Missing', exact: true }).click();
  expect(await cell('-99: missing').innerText()).toBe('-99');
  await app.goTo('Results');
  expect(await (await app.result(1)).innerText()).toContain('The missing codes of "weight" changed');
});

test('a code takes a reason and can be made not applicable', async () => {
  await app.goTo('Data');
  await header('weight').click();
  await page.getByLabel('Reason for -99').fill('Bedridden');
  await page.getByLabel('Not applicable: -99').click();
  await cell('-99: not applicable (Bedridden)').waitFor();
  expect(await page.getByRole('region', { name: 'Column settings' }).innerText()).toMatch(
    /Missing\s+0 \(0%\)\s+Not applicable\s+20 \(10%\)/,
  );
});

test('Undo and Redo go through the settings, but belong to a text field while it has the focus', async () => {
  const codes = page.getByLabel('Missing codes');
  for (const undo of [() => page.keyboard.press('Control+z'), () => app.menu('Undo')]) {
    await codes.pressSequentially('7');
    await undo();
    await expect.poll(() => codes.inputValue()).toBe('');
  }
  await page.getByRole('grid').press('Control+z');
  await cell('-99: missing (Bedridden)').waitFor();
  await app.menu('Undo');
  await cell('-99: missing').waitFor();
  await app.button('Undo').click();
  await cell('-99').waitFor();
  await app.goTo('Report');
  expect(await page.getByRole('checkbox', { name: 'Result 1' }).isChecked()).toBe(true);

  await app.menu('Redo');
  await cell('-99: missing').waitFor();
  await page.keyboard.press('Control+Shift+z');
  await page.keyboard.press('Control+y');
  await cell('-99: not applicable (Bedridden)').waitFor();
  expect(await app.button('Redo').getAttribute('aria-disabled')).toBe('true');
});

test('every rule is listed, and one can be removed out of turn', async () => {
  await tab('Rules');
  expect(await page.getByRole('tabpanel').getByRole('listitem').allInnerTexts()).toEqual([
    '“<0.5” is read as 0,25',
    expect.stringMatching(/^“-99”/),
    expect.stringMatching(/^“-99”/),
  ]);
  await page.getByRole('button', { name: 'Remove from crp' }).click();
  await header('crp continuous open question').waitFor();
  await cell('-99: not applicable (Bedridden)').waitFor();
});

test('under a filter the rows keep their numbers, and a result says that the rows changed', async () => {
  await app.button('Undo').click();
  await header('open question').waitFor({ state: 'detached' });
  await tab('Prepare');
  await header('crp').click();
  await page.getByLabel('Add a step').selectOption('Filter rows');
  await page.getByLabel('Test', { exact: true }).selectOption('is at least');
  await page.getByLabel('Value', { exact: true }).fill('20');
  await app.button('Add step').click();
  const kept = Array.from({ length: 200 }, (_, row) => row).filter((row) => row !== 149 && (row * 7) % 23 >= 19);
  await hasSize(`${kept.length} rows`);
  await page.getByRole('grid').press('Control+Home');
  await expect.poll(() => page.getByRole('rowheader').first().innerText()).toBe(String(kept[0] + 1));
  await app.goTo('Results');
  expect(await (await app.result(1)).innerText()).toContain(
    `The rows changed after it ran, from 200 to ${kept.length}.`,
  );
});

test('a refused file can be previewed, and opened with another layout', async () => {
  const lines = Array.from({ length: 150 }, (_, row) => (row === 140 ? '1,2,3,4,5' : `${row},${row % 7}`));
  await app.openByDialog(writeText(app.folder, 'two-tables.csv', ['dose,score', ...lines].join('\n')));
  await app.button('Change how it is read…').first().waitFor();
  await page.getByRole('alert').getByRole('button', { name: 'Change how it is read…' }).click();
  await dialog().getByRole('row', { name: 'names 1 dose score' }).waitFor();
  await dialog().getByLabel('Last row').fill('141');
  await app.button('Open').click();
  await hasSize('140 rows, 2 columns');
  expect(await app.button('Undo').getAttribute('aria-disabled')).toBe('true');
});

test('a REDCap export takes its dictionary, and a question that was not asked is not applicable', async () => {
  const field = (name, type, label, choices = '', logic = '') =>
    [name, 'intake', '', type, label, choices, '', '', '', '', '', logic, '', '', '', '', '', '']
      .map((text) => `"${text}"`)
      .join();
  const dictionary = [
    '"Variable / Field Name","Form Name","Section Header","Field Type","Field Label","Choices, Calculations, OR Slider Labels",' +
      '"Field Note","Text Validation Type OR Show Slider Number","Text Validation Min","Text Validation Max",Identifier?,' +
      '"Branching Logic (Show field only if...)","Required Field?","Custom Alignment","Question Number (surveys only)",' +
      '"Matrix Group Name","Matrix Ranking?","Field Annotation"',
    field('record_id', 'text', 'Record'),
    field('sex', 'radio', 'Sex at birth', '1, Female | 2, Male'),
    field('pregnant', 'yesno', 'Ever pregnant', '', "[sex] = '1'"),
  ].join('\n');
  const rows = 'record_id,sex,pregnant,intake_complete\n1,1,1,2\n2,2,,2\n3,1,,0\n4,1,0,2\n5,2,,2\n';
  const exportPath = writeText(app.folder, 'export.csv', rows);
  await app.openByDialog(exportPath);
  await hasSize('5 rows, 4 columns');
  await app.button('Add a REDCap dictionary…').click();
  await page.getByRole('alert').getByText('is not a REDCap data dictionary').waitFor();

  await app.answerDialogs(writeText(app.folder, 'dictionary.csv', dictionary));
  await app.button('Add a REDCap dictionary…').click();
  await header('Ever pregnant').click();
  await cell("not applicable (Asked only if [sex] = '1')").waitFor();
  expect(await page.getByRole('region', { name: 'Column settings' }).innerText()).toMatch(
    /Missing\s+1 \(20%\)\s+Not applicable\s+2 \(40%\)/,
  );
  await tab('Rules');
  await page.getByRole('button', { name: 'Dictionary: dictionary.csv' }).click();
  await header('Ever pregnant').waitFor({ state: 'detached' });
});

test('subgroups found under MNAR warn that an absent column would count as evidence', async () => {
  await app.openSample();
  await app.goTo('Analysis');
  await page.getByRole('radio', { name: 'subgroups of patients' }).check();
  await page.getByRole('radio', { name: '(MNAR)' }).check();
  await page.getByText('Advanced', { exact: true }).click();
  await page.getByLabel('Number of subgroups', { exact: true }).fill('2');
  await page.getByLabel('Model of the gaps', { exact: true }).selectOption('MNARz');
  await app.run(1);
  await app.button('Apply to new patients…').click();
  await app.answerDialogs(
    writeText(app.folder, 'new.csv', 'age,sex,bili,albumin,platelet,protime\n50,f,1.1,3.5,250,10.5'),
  );
  await app.button('Choose a file…').click();
  await page.getByRole('checkbox', { name: 'as missing' }).check();
  await page.getByRole('dialog').getByText('a gap counts as evidence').waitFor();
  await app.button('Close').click();
});

describe.skipIf(!hasShared)('files from other projects', () => {
  // As haven reads it.
  test('an SPSS file shows its labels, and its missing codes with their reasons', async () => {
    await app.drop(sharedPath('data/files/user-missing.sav'));
    await hasSize('7 rows, 7 columns');
    await header('labeled').click();
    await cell('Female').waitFor();
    await cell('-1: missing (undetermined)').waitFor();
    await app.button('How it was read…').click();
    await dialog().getByText('nothing to detect').waitFor();
    await app.button('Close').click();
  });
});
