import { join } from 'node:path';
import type { ColumnType } from './column';
import type { ColumnSettings, Dataset, ReadSettings } from './dataset';

function column(name: string, label: string, type: ColumnType, levels?: Record<string, string>): ColumnSettings {
  if (!levels) return { name, label, type };
  return { name, label, type, levelLabels: Object.entries(levels).map(([level, label]) => ({ level, label })) };
}

const NO_YES = { 0: 'No', 1: 'Yes' };

const settings: ReadSettings = {
  columns: [
    column('id', 'Case number', 'identifier'),
    column('time', 'Follow-up (days)', 'continuous'),
    column('status', 'Status at end of follow-up', 'categorical', { 0: 'Censored', 1: 'Transplant', 2: 'Dead' }),
    column('trt', 'Treatment', 'binary', { 1: 'D-penicillamine', 2: 'Placebo' }),
    column('age', 'Age (years)', 'continuous'),
    column('sex', 'Sex', 'binary', { f: 'Female', m: 'Male' }),
    column('ascites', 'Ascites', 'binary', NO_YES),
    column('hepato', 'Enlarged liver', 'binary', NO_YES),
    column('spiders', 'Spider naevi', 'binary', NO_YES),
    column('edema', 'Oedema', 'ordinal', { 0: 'None', 0.5: 'Untreated or resolved', 1: 'Despite diuretics' }),
    column('bili', 'Bilirubin (mg/dL)', 'continuous'),
    column('chol', 'Cholesterol (mg/dL)', 'continuous'),
    column('albumin', 'Albumin (g/dL)', 'continuous'),
    column('copper', 'Urine copper (µg/day)', 'continuous'),
    column('alk.phos', 'Alkaline phosphatase (U/L)', 'continuous'),
    column('ast', 'Aspartate aminotransferase (U/mL)', 'continuous'),
    column('trig', 'Triglycerides (mg/dL)', 'continuous'),
    column('platelet', 'Platelets (10⁹/L)', 'continuous'),
    column('protime', 'Prothrombin time (s)', 'continuous'),
    column('stage', 'Histological stage', 'ordinal'),
  ],
};

/** The data set that ships with the app, and a first analysis of it: what predicts death. */
export const SAMPLE = {
  fileName: 'pbc.csv',
  credit:
    'Mayo Clinic trial in primary biliary cirrhosis: Dickson, Grambsch, Fleming, Fisher and Langworthy (1989); ' +
    'Therneau and Grambsch (2000). Published by the UCI Machine Learning Repository (doi:10.24432/C5R02G) ' +
    "under CC BY 4.0. Names and coding follow R's survival package.",
  settings,
  roles: { outcome: ['status'], predictors: ['age', 'sex', 'bili', 'albumin', 'copper', 'platelet', 'protime'] },
  options: { event: '2' },
};

/** Reads the sample from the folder that holds it. */
export async function readSample(folder: string): Promise<Dataset> {
  // The main process wants only SAMPLE, and starts sooner without the readers.
  const { readDataset } = await import('./read');
  const dataset = await readDataset(join(folder, SAMPLE.fileName), SAMPLE.settings);
  return { ...dataset, source: { ...dataset.source, credit: SAMPLE.credit } };
}
