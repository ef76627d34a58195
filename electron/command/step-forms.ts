/** How `--step` is written, for the help and for refusals. */

export const STEP_FORMS = {
  filter: 'filter RULE',
  make: 'make NAME if RULE',
  log: 'log COLUMN as NAME [base e|2|10] [plus NUMBER]',
  merge: 'merge COLUMN LEVEL LEVEL... into NAME',
  order: 'order COLUMN LEVEL...',
  reference: 'reference COLUMN LEVEL',
  event: 'event COLUMN LEVEL',
  label: 'label COLUMN [as TEXT] [LEVEL = TEXT]...',
};

export const CONDITION_FORMS = ['COLUMN =|!=|<|<=|>|>= VALUE', 'COLUMN in VALUE...', 'COLUMN is missing|observed'];
