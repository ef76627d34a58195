import { Refusal } from '../../common/refusal';
import { checkStudy } from '../../models/joint-model/check';
import { compressRows } from '../../models/joint-model/compress';
import { fitJointModel } from '../../models/joint-model/fit';
import { logisticOutcome } from '../../models/joint-model/logistic-outcome';
import { normalOutcome } from '../../models/joint-model/normal-outcome';
import { prepareStudy } from '../../models/joint-model/study';
import type { RunContext } from '../method';
import { benjaminiHochberg } from './aggregate';
import type { Contest, Problem } from './problem';

/** Adjusted p-values by competitor, or why there are none. */
export type SecondOpinion = { adjusted: Float64Array } | { unavailable: string };

/** Rows x terms x incomplete columns, past which the fit takes minutes. */
const MOST_WORK = 2e8;

/** Benjamini-Hochberg on the Wald tests of a regression by EM, which neither imputes nor needs decoys. */
export function likelihoodOpinion(
  { sample, competitors, binary }: Contest,
  { y }: Problem,
  context: RunContext,
): SecondOpinion {
  const predictors = sample.candidates.map(({ column }) => column);
  const incomplete = predictors.filter(({ missingCount }) => missingCount > 0).length;
  if (y.length * sample.terms.length * incomplete > MOST_WORK)
    return { unavailable: 'It would take minutes on this table.' };
  try {
    const outcome = { ...sample.outcome, values: y };
    const study = prepareStudy(binary ? 'logistic' : 'linear', { outcome, predictors }, { logSkewed: false });
    const refused = checkStudy(study).find(({ severity }) => severity === 'refusal');
    if (refused) return { unavailable: refused.message };
    const model = binary ? { outcome: logisticOutcome } : { outcome: normalOutcome, compress: compressRows };
    const { estimates, em } = fitJointModel(study, { ...model, selection: 'never' }, context);
    if (!em.converged) return { unavailable: 'EM did not converge.' };
    const pValues = new Map(estimates.map(({ column, pValue }) => [column, pValue]));
    return {
      adjusted: benjaminiHochberg(Float64Array.from(competitors, ({ column }) => pValues.get(column.name) ?? NaN)),
    };
  } catch (error) {
    if (error instanceof Refusal) return { unavailable: error.message };
    throw error;
  }
}
