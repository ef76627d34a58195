import { DEFAULT_SEED } from '../../core/analysis/plan';
import { MECHANISMS, ROLES } from '../../core/methods/vocabulary';
import { COLUMN_TYPES } from '../../core/table/column';

function flag(usage: string, meaning: string): string {
  return `  ${usage.padEnd(27)}${meaning}`;
}

export const HELP = [
  'Lacuna: missing-data analysis for clinical registries.',
  '',
  flag('lacuna [FILE]', 'Open the window.'),
  flag('lacuna profile FILE', 'Show what is missing. Takes --columns, READ and OUT.'),
  flag('lacuna run FILE', 'Run an analysis. Takes ANALYSIS, ROLES, READ, OUT and ROWS.'),
  flag('lacuna methods [--json]', 'List every method with its roles and options.'),
  flag('lacuna doctor [--json]', 'Show the versions, and the backend in use.'),
  flag('lacuna --version', 'Show the version.'),
  '',
  'PROFILE',
  flag('--columns A,B', "Limit the profile, and Little's test, to these columns."),
  '',
  'ANALYSIS',
  flag('--method ID', 'Required. One of those in "lacuna methods".'),
  flag(`--mechanism ${Object.keys(MECHANISMS).join('|')}`, 'What you assume about why values are missing.'),
  flag('--set OPTION=VALUE', 'An option of the method. Repeatable.'),
  flag('--seed N', `For the random numbers; ${DEFAULT_SEED} by default.`),
  '',
  'ROLES',
  ...Object.entries(ROLES).map(([id, { many, help }]) => flag(`--${id} ${many ? 'A,B' : 'COLUMN'}`, help)),
  '',
  'READ',
  flag('--sheet NAME', 'The sheet of a workbook.'),
  flag('--missing CODE', 'A code that means missing in every column. Repeatable.'),
  flag('--missing COLUMN=CODE', 'The same, in one column.'),
  flag('--type COLUMN=TYPE', "Set a column's type. Repeatable. TYPE is one of:"),
  flag('', `${COLUMN_TYPES.join(', ')}.`),
  '',
  'OUT',
  flag('--json', 'Print one JSON value instead of text.'),
  flag('--report FILE', 'Also write a report, as .html or .pdf. Repeatable.'),
  '',
  'ROWS',
  flag('--export FILE', 'Write the rows with what the method adds, as .csv or .xlsx. Repeatable.'),
  flag('--apply NEW_FILE', 'Apply the fitted model to this file, and export its rows instead.'),
  flag('--apply-sheet NAME', 'The sheet of NEW_FILE.'),
  flag('--unknown-as-missing', 'In NEW_FILE, treat an absent column or a new level as missing.'),
  '',
  'Example',
  '  lacuna run registry.xlsx --method richardson-sgd --outcome died --predictors age,sex,bmi --report died.pdf',
  '',
  'The exit code is 0 on success, 2 when the input is refused and 1 on a fault.',
].join('\n');
