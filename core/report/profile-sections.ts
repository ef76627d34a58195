import { Refusal } from '../common/refusal';
import { missingByGroup } from '../profile/by-group';
import { compareRecords, completeCaseCost } from '../profile/complete-cases';
import { chooseColumns, littleTestOf, predictorsOf, profileAmounts, structureOf, togetherOf } from '../profile/profile';
import { compareByMissingness, splitByMissingness } from '../profile/split';
import type { Profile } from '../profile/types';
import type { Column } from '../table/column';
import type { Dataset } from '../table/dataset';
import { findColumn } from '../table/find-column';
import type { Block } from './document';
import { groupBlocks } from './missingness/by-group';
import { costBlocks, recordBlocks } from './missingness/complete-cases';
import { findingSummary, mcarBlocks, predictorBlocks } from './missingness/mechanism';
import { amountSummary, columnBlocks, headlineBlocks } from './missingness/overview';
import { differenceBlocks, splitBlocks } from './missingness/split';
import { fluxBlocks, togetherBlocks } from './missingness/structure';
import { paragraph } from './missingness/words';
import { REPORT_ROWS, patternBlocks, rowBlocks } from './profile-blocks';

/** One part of the Missingness step, with the columns that the analyst chose for it. */
export interface SectionRequest {
  /** A `SectionName`. */
  section: string;
  columns?: string[];
  by?: string;
}

interface Choices {
  columns: readonly Column[];
  by?: Column;
}

type Section = (dataset: Dataset, choices: Choices) => Block[];

const WINDOW_ROWS = 20;

const withTogether = (dataset: Dataset): Profile => ({
  ...structureOf(dataset.columns),
  together: togetherOf(dataset.columns),
});
const withPredictors = (dataset: Dataset): Profile => ({
  ...profileAmounts(dataset),
  predictors: predictorsOf(dataset.columns),
});

/** Each computes no more than it shows, so that the quick ones need not wait for the slow. */
const SECTIONS = {
  summary: (dataset) => [amountSummary(profileAmounts(dataset))],
  amounts: (dataset) => [...headlineBlocks(profileAmounts(dataset)), ...columnBlocks(profileAmounts(dataset))],
  findings: (dataset) => [
    findingSummary({
      ...withTogether(dataset),
      predictors: predictorsOf(dataset.columns),
      ...littleTestOf(dataset.columns),
    }),
  ],
  patterns: (dataset) => patternBlocks(structureOf(dataset.columns)),
  rows: (dataset) => rowBlocks(profileAmounts(dataset)),
  together: (dataset) => {
    const blocks = togetherBlocks(withTogether(dataset));
    return blocks.length > 0
      ? blocks
      : [paragraph('It takes two columns with both values and gaps to go missing together.')];
  },
  flux: (dataset) => fluxBlocks(structureOf(dataset.columns), WINDOW_ROWS),
  mcar: (dataset) => mcarBlocks({ ...withPredictors(dataset), ...littleTestOf(dataset.columns) }),
  predictors: (dataset, { by }) =>
    by
      ? [
          ...predictorBlocks(withPredictors(dataset), 1, [by.name]),
          ...differenceBlocks(compareByMissingness(dataset.columns, by), by, REPORT_ROWS),
        ]
      : predictorBlocks(withPredictors(dataset), REPORT_ROWS),
  groups: (dataset, { by }) =>
    by
      ? groupBlocks(missingByGroup(dataset.columns, by), by, togetherOf(dataset.columns))
      : [paragraph('Choose a site, an arm, a visit or a date to see whether the gaps differ by it.')],
  split: (dataset, { by, columns }) => {
    if (!by) return [paragraph('Choose a column with gaps to compare the rows that lack it with those that have it.')];
    const split =
      columns.length > 0 ? splitByMissingness(columns, by, Infinity) : splitByMissingness(dataset.columns, by);
    return splitBlocks(split, by, columns);
  },
  'complete cases': (dataset, { columns }) =>
    columns.length > 0
      ? costBlocks(completeCaseCost(columns), WINDOW_ROWS)
      : [
          paragraph(
            'Choose the columns of a model to see how many rows it would lose. Until then, a complete row is one ' +
              'that lacks nothing at all.',
          ),
          ...recordBlocks(compareRecords(dataset.columns), WINDOW_ROWS),
        ],
} satisfies Record<string, Section>;

export type SectionName = keyof typeof SECTIONS;

export function profileSection(dataset: Dataset, { section, columns, by }: SectionRequest): Block[] {
  if (!Object.hasOwn(SECTIONS, section)) throw new Refusal(`The profile has no section "${section}".`);
  if (section !== 'summary' && section !== 'amounts' && profileAmounts(dataset).missingCells === 0) return [];
  const draw: Section = SECTIONS[section as SectionName];
  return draw(dataset, {
    columns: columns?.length ? chooseColumns(dataset, { columns }) : [],
    by: by === undefined ? undefined : findColumn(dataset, by),
  });
}
