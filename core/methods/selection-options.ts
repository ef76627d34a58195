import { numberOption } from './options';

export const fdrOption = numberOption({
  label: 'Target false discovery rate',
  help: 'The share of the selected variables that you would accept being false, on average. A target, not a guarantee.',
  default: 0.1,
  min: 0.001,
  max: 0.5,
});
