import { partOf } from '../../common/progress';
import { plainBackend } from '../../compute/plain-backend';
import type { Column } from '../../table/column';
import type { RunContext } from '../method';
import { crossTable } from '../../models/agreement';
import { bestOf, withoutUnseen, type Candidate } from './candidate';
import { expectedValues, filledColumns } from './imputation';
import { expectRows, likeliest } from './likelihood';
import type { ClusteringInputs } from './options';
import { drawImputations, profileErrors, type Profile } from './resampling';
import { describeFeature, encodeSample, likelihoodConstant, usableColumns, type Sample } from './sample';
import { scopeOf, type Scope } from './scope';
import { fitCandidates } from './search';
import { gapWeight, layoutOf, weightedTotals } from './totals';

export interface Clustering {
  inputs: ClusteringInputs;
  /** One for each of the sample's features. */
  columns: Column[];
  sample: Sample;
  scope: Scope;
  candidates: Candidate[];
  chosen: Candidate;
  /** Added to a candidate's criteria, it gives them in the file's own units. */
  constant: number;
  memberships: Float64Array[];
  labels: Int32Array;
  certainty: Float64Array;
  /** By cluster: its expected number of rows, and of those the number that lack each feature. */
  weights: { size: number; gaps: number[] }[];
  /** The chosen partition against that of MCAR with as many clusters. Absent if that is the one chosen. */
  againstIgnoring?: number[][];
  filled: Column[];
  errors?: Profile[];
  imputations?: Column[][];
}

export async function fitClustering(inputs: ClusteringInputs, context: RunContext): Promise<Clustering> {
  const { options } = inputs;
  const columns = usableColumns(inputs.columns.features);
  const features = columns.map((column) => describeFeature(column, options));
  const sample = encodeSample(features, columns);
  const scope = scopeOf(inputs, columns);

  // One cluster has no E-step to batch.
  const backend = options.k === 1 ? plainBackend : context.backend;
  // In units of about one refit.
  const [searchWork, bootstrapWork, imputationWork] = [
    40 * scope.clusterCounts.length,
    options.bootstrap ?? 0,
    options.m ?? 0,
  ];
  const work = searchWork + bootstrapWork + imputationWork;
  const during = (from: number, length: number): RunContext => ({
    backend,
    threads: context.threads,
    random: context.random.fork(),
    progress: partOf(context.progress, from / work, (from + length) / work),
  });

  const candidates = await fitCandidates(sample, scope, options, during(0, searchWork));
  const chosen = bestOf(candidates.filter(({ model }) => scope.models.includes(model)));
  const k = chosen.mixture.length;
  const { memberships } = expectRows(sample, chosen.mixture);
  const completed = expectedValues(sample, withoutUnseen(sample, chosen.mixture), memberships);
  const { labels, certainty } = likeliest(memberships);
  const layout = layoutOf(sample);
  const weights = memberships
    .map((own) => weightedTotals(sample, layout, own))
    .map((totals) => ({ size: totals[0], gaps: features.map((_, j) => gapWeight(layout, totals, j)) }));
  const ignoring = candidates.find(({ model, mixture }) => model === 'MCAR' && mixture.length === k);
  const againstIgnoring =
    ignoring && ignoring !== chosen && k > 1
      ? crossTable(labels, likeliest(expectRows(sample, ignoring.mixture).memberships).labels, k)
      : undefined;

  const resampling = { sample, chosen, semIterations: options.iterations };
  const [forErrors, forImputations] = [
    during(searchWork, bootstrapWork),
    during(work - imputationWork, imputationWork),
  ];
  const filled = filledColumns(sample, columns, completed);
  return {
    inputs,
    columns,
    sample,
    scope,
    candidates,
    chosen,
    constant: likelihoodConstant(sample),
    memberships,
    labels,
    certainty,
    weights,
    againstIgnoring,
    filled,
    errors: options.bootstrap ? await profileErrors(resampling, labels, options.bootstrap, forErrors) : undefined,
    imputations:
      options.m && filled.length > 0
        ? await drawImputations(resampling, columns, options.m, forImputations)
        : undefined,
  };
}
