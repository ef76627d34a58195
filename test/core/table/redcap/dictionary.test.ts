import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isNotApplicable } from '../../../../core/table/column';
import { pageOfCells } from '../../../../core/table/page';
import { readDataset } from '../../../../core/table/read';
import { hasShared, sharedPath } from '../../../support/shared';
import { read, refusalOf } from '../files';

const HEADINGS =
  'field_name,form_name,field_type,field_label,select_choices_or_calculations,text_validation_type_or_show_slider_number,branching_logic';
const quoted = (cells) => cells.map((cell = '') => `"${cell.replaceAll('"', '""')}"`).join();

/** Each field is its name, form, type, label, choices, validation and logic. */
function dictionaryOf(...fields) {
  const rows = fields.map((field) => quoted(Array.from({ length: 7 }, (_, at) => field[at])));
  return { fileName: 'fields.csv', text: [HEADINGS, ...rows].join('\r\n') };
}

const named = (dataset, name) => dataset.columns.find((column) => column.name === name);

/** A column's cells, with "-" for not applicable and "?" for missing. */
function shown(dataset, name) {
  const cells = pageOfCells(dataset, 0, dataset.rowCount, dataset.columns.indexOf(named(dataset, name)), 1);
  return cells.map(([cell]) => (typeof cell === 'string' ? cell : cell.notApplicable ? '-' : '?')).join(' ');
}

const FIELDS = [
  ['record_id', 'intake', 'text', 'Record ID'],
  ['sex', 'intake', 'radio', '<b>Sex</b>', '2, Male | 1, Female'],
  ['note', 'intake', 'descriptive', 'Women only'],
  ['birth', 'intake', 'yesno', 'Given birth?', '', '', '[sex] = "1"'],
  ['births', 'intake', 'text', 'How many?', '', 'integer', '[birth] = "1"'],
  ['aid', 'intake', 'checkbox', 'Aid', '1, Forceps | -1, Other, or several', '', "[birth] = '1'"],
  ['which', 'intake', 'text', 'Which?', '', '', '[aid(-1)] = 1'],
  ['again', 'later', 'text', 'How many?', '', 'number'],
];
const RAW = `record_id,sex,birth,births,aid___1,aid____1,which,intake_complete,again,later_complete
1,2,,,0,0,,2,1,2
2,1,0,,0,0,,2,2,2
3,1,1,2,1,0,,2,UNK,2
4,1,1,,0,1,,0,4,0
5,,,,0,0,,0,5,0
6,2,1,3,0,1,cup,1,6,2
`;
const LABELLED = `Record ID,Sex,Given birth?,How many?,Aid (choice=Forceps),"Aid (choice=Other, or several)",Which?,Complete?,How many?,Complete?
1,Male,,,Unchecked,Unchecked,,Complete,1,Complete
2,Female,No,,Unchecked,Unchecked,,Complete,2,Complete
3,Female,Yes,2,Checked,Unchecked,,Complete,UNK,Complete
4,Female,Yes,,Unchecked,Checked,,Incomplete,4,Incomplete
5,,,,Unchecked,Unchecked,,Incomplete,5,Incomplete
6,Male,Yes,3,Unchecked,Checked,cup,Unverified,6,Complete
`;
const dictionary = dictionaryOf(...FIELDS);

// The expected cells follow by hand from the logic above.
describe.each([
  ['raw', RAW],
  ['label', LABELLED],
])('a %s export', (_, text) => {
  test('with its dictionary', async () => {
    const dataset = await read(text, { dictionary });
    expect(dataset.columns.map(({ name }) => shown(dataset, name))).toEqual([
      '1 2 3 4 5 6',
      'Male Female Female Female ? Male',
      '- No Yes Yes ? Yes',
      '- - 2 ? ? 3',
      '- - Yes No No No',
      '- - No Yes No Yes',
      '- - - ? - cup',
      'Complete Complete Complete Incomplete Incomplete Unverified',
      '1 2 ? 4 5 6',
      'Complete Complete Complete Incomplete Incomplete Complete',
    ]);
    const [id, sex, birth, , , other, , , again] = dataset.columns;
    expect([id.type, sex.type, again.type]).toEqual(['identifier', 'binary', 'continuous']);
    expect(sex.levelLabels ?? sex.levels).toEqual(['Male', 'Female']);
    expect([sex.label ?? sex.name, other.label]).toEqual(['Sex', 'Aid: Other, or several']);
    expect(birth.gaps.kinds).toContainEqual({ code: '', notApplicable: true, reason: 'Asked only if [sex] = "1"' });
    expect(again.gaps.kinds).toContainEqual({ code: 'UNK', reason: 'Unknown' });
    expect(dataset.warnings.join()).toMatch(/answer "birth" though branching logic hides/);
  });

  test('without one, is recognised', async () => {
    expect((await read(text)).warnings.join()).toMatch(/REDCap export. Add its data dictionary/);
  });

  test("with another project's, is refused", async () => {
    const other = dictionaryOf(FIELDS[0], FIELDS[1], ['weight', 'intake', 'text', 'Weight']);
    await expect(read(text, { dictionary: other })).rejects.toMatchObject(refusalOf(/fields.csv does not match/));
  });
});

test('an ordinary table is not taken for an export', async () => {
  expect((await read('id,chemo_complete\n1,0\n2,1\n3,1\n')).warnings).toEqual([]);
});

test('a dictionary with the same fields but other choices, a cut one, and a file that is none', async () => {
  const recoded = FIELDS.map((field) =>
    ['sex', 'birth'].includes(field[0]) ? [field[0], 'intake', 'radio', '', 'a, A'] : field,
  );
  const cases = [
    ['record_id,sex,birth\n1,1,0\n2,2,1\n', dictionaryOf(...recoded).text, /choices do not cover "sex" and "birth"/],
    [RAW, dictionary.text.slice(0, -20), /cut short/],
    [RAW, RAW, /not a REDCap data dictionary/],
    [RAW, '', /not a REDCap data dictionary/],
  ];
  for (const [data, text, message] of cases) {
    await expect(read(data, { dictionary: { ...dictionary, text } })).rejects.toMatchObject(refusalOf(message));
  }
});

test('a dictionary saved again by a spreadsheet, with a mark and semicolons', async () => {
  const text = `\ufeff${dictionary.text.replace(HEADINGS, HEADINGS.replaceAll(',', ';')).replaceAll('","', '";"')}`;
  expect(shown(await read(RAW, { dictionary: { ...dictionary, text } }), 'births')).toBe('- - 2 ? ? 3');
});

test('a repeated label that its neighbours do not place stays undescribed', async () => {
  const dataset = await read('Record ID,Sex,How many?\n1,Male,\n2,Female,1\n', { dictionary });
  expect(shown(dataset, 'How many?')).toBe('? 1');
  expect(dataset.warnings.join()).toMatch(/No single field of the dictionary matches "How many\?"/);
});

test.each([
  ['datediff([dob], "today", "y") > 18', /"birth" uses the function datediff/],
  ['[age] > 12', /"birth" needs \[age\], which is not in the export/],
  ['[user-name] = "a"', /"birth" needs \[user-name\]/],
])('logic that cannot be followed leaves the blanks missing: %s', async (logic, warning) => {
  const dataset = await read(RAW, { dictionary: dictionaryOf(...FIELDS.with(3, FIELDS[3].with(6, logic))) });
  expect(shown(dataset, 'birth')).toBe('? No Yes Yes ? Yes');
  expect(dataset.warnings.join()).toMatch(warning);
});

test('logic that runs in a circle', async () => {
  const dataset = await read(RAW, { dictionary: dictionaryOf(...FIELDS.with(3, FIELDS[3].with(6, '[births] > 0'))) });
  expect(shown(dataset, 'births')).toBe('? - 2 ? ? 3');
});

test('events and repeating instruments', async () => {
  const project = dictionaryOf(
    ['record_id', 'intake', 'text', 'Record ID'],
    ['sex', 'intake', 'radio', 'Sex', '1, F | 2, M'],
    ['pregnant', 'visit', 'yesno', 'Pregnant', '', '', '[base_arm_1][sex] = 1'],
    ['weight', 'visit', 'text', 'Weight', '', 'number', '[event-name] <> "end_arm_1"'],
    ['dose', 'drug', 'text', 'Dose', '', 'number'],
    ['safe', 'drug', 'yesno', 'Safe in pregnancy', '', '', '[sex] = 1'],
  );
  const keys = 'record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance';
  const text = `${keys},sex,intake_complete,pregnant,weight,visit_complete,dose,safe,drug_complete
1,base_arm_1,,,1,2,,,,,,
1,base_arm_1,drug,1,,,,,,5,,2
1,month_arm_1,,,,,0,61,2,,,
1,end_arm_1,,,,,,,0,,,
2,base_arm_1,,,2,2,,,,,,
2,base_arm_1,drug,1,,,,,,,,0
2,month_arm_1,,,,,,,,,,
`;
  const dataset = await read(text, { dictionary: project });
  expect(['record_id', 'sex', 'pregnant', 'weight', 'dose', 'safe'].map((name) => shown(dataset, name))).toEqual([
    '1 1 1 1 2 2 2',
    'F - - - M - -',
    '- - No ? - - -',
    '- - 61 - - - ?',
    '- 5 - - - ? -',
    '- ? - - - - -',
  ]);
});

describe.skipIf(!hasShared)("REDCapR's longitudinal project", () => {
  const path = (name) => sharedPath(`data/files/redcap-${name}.csv`);
  const settings = () => ({
    dictionary: { fileName: 'dictionary.csv', text: readFileSync(path('longitudinal-dictionary'), 'utf8') },
  });

  test('keeps every gap, and tells which were never due', async () => {
    const [plain, dataset] = [
      await readDataset(path('longitudinal-raw')),
      await readDataset(path('longitudinal-raw'), settings()),
    ];
    const gaps = ({ columns }) => columns.map(({ missingCount }) => missingCount);
    const unasked = (name) =>
      named(dataset, name).values.filter((_, row) => isNotApplicable(named(dataset, name), row)).length;
    expect(gaps(dataset)).toEqual(gaps(plain));
    // Of 18 rows, 3 are enrolments: a man, and two women who have not given birth.
    expect(['height', 'patient_document', 'given_birth', 'num_children'].map(unasked)).toEqual([15, 15, 16, 18]);
    expect(named(dataset, 'sex')).toMatchObject({ label: 'Gender', levelLabels: ['Female', 'Male'] });
    expect(named(dataset, 'gym___0').label).toBe('Gym (Weight Training): Monday');
    expect(dataset.warnings.join()).toMatch(/describes 124 columns/);
  });

  test("refuses another project's export, and names the dictionary for what it is", async () => {
    await expect(readDataset(path('labels-rebuilt'), settings())).rejects.toMatchObject(refusalOf(/does not match/));
    expect((await readDataset(path('longitudinal-dictionary'))).warnings.join()).toMatch(/is a REDCap data dictionary/);
  });
});
