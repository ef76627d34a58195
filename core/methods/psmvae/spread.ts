import { quotedList } from '../../common/words';
import { observedMoments } from '../../compute/vector';
import { isFactor, type Column } from '../../table/column';
import type { Imputation } from '../../table/filled-gaps';

const FEWEST_DRAWS = 20;
const ENOUGH_DRAWS = 5000;

/** The latent vector can copy a column, which leaves the decoder little noise to add where that column is missing. */
export function spreadWarnings(columns: readonly Column[], imputations: readonly Imputation[]): string[] {
  const narrow = columns.filter((column) => {
    if (imputations.length < 2 || isFactor(column) || column.missingCount === 0) return false;
    const draws = imputations
      .slice(0, Math.ceil(ENOUGH_DRAWS / column.missingCount))
      .flatMap((imputation) => [...(imputation.find(({ name }) => name === column.name)?.fills ?? [])]);
    const [imputed, observed] = [draws, column.values].map((values) => observedMoments(values).standardDeviation);
    return draws.length >= FEWEST_DRAWS && imputed < observed / 2;
  });
  if (narrow.length === 0) return [];
  return [
    `The imputed values of ${quotedList(narrow.map(({ name }) => name))} spread under half as widely as the observed ` +
      'ones, so intervals that depend on them may be too narrow. Compare with multiple imputation (MICE).',
  ];
}
