import { normalCdf, normalQuantile } from '../../compute/distributions';
import { dot, sum } from '../../compute/vector';
import type { Findings } from '../../models/findings';
import { Posterior } from '../../models/weighting/augmented/posterior';
import { columnLabel } from '../../table/column';
import type { Analysis } from './analyse';

const REACH = 4;
const BINS = 16;
const STRONG_SKEW = 1;

/** Each recorded z as a normal score under p(z | x) (Dunn and Smyth 1996); 0 for the other rows. */
function quantileResiduals({ study, main }: Analysis): Float64Array {
  const posterior = new Posterior(main.problem, { parameters: main.root.parameters, nodes: 0 });
  return study.seen.map((seen, row) => {
    if (!seen) return 0;
    const { scores, count, stride } = posterior.of(row);
    const at = count * stride;
    // The scores are 1 - rate * z; or e / s and e^2 - 1.
    if (study.covariate.distribution === 'exponential') {
      return -normalQuantile(Math.min(Math.max(Math.exp(scores[at] - 1), 1e-15), 1 - 1e-15));
    }
    return Math.sign(scores[at]) * Math.sqrt(scores[at + 1] + 1);
  });
}

/** How well the distribution suits a numeric z. The rows are weighted, since those recorded are a biased sample. */
export function describeCovariateFit(analysis: Analysis): Pick<Findings, 'exhibits' | 'warnings'> {
  const { z, covariate } = analysis.study;
  if (covariate.distribution === 'categorical') return { exhibits: [], warnings: [] };
  const residuals = quantileResiduals(analysis);
  const total = sum(analysis.weights);
  const shares = analysis.weights.map((weight) => weight / total);
  const centre = dot(shares, residuals);
  const moment = (power: number): number =>
    dot(
      shares,
      residuals.map((value) => (value - centre) ** power),
    );
  const skew = moment(3) / moment(2) ** 1.5;

  const width = (2 * REACH) / BINS;
  const bars = Array.from({ length: BINS }, (_, bin) => ({ x: (bin + 0.5) * width - REACH, y: 0 }));
  residuals.forEach((value, row) => {
    bars[Math.max(0, Math.min(BINS - 1, Math.floor((value + REACH) / width)))].y += shares[row];
  });
  const expected = bars.map(({ x }) => ({ x, y: normalCdf(x + width / 2) - normalCdf(x - width / 2) }));
  const tryLog = covariate.distribution === 'normal' && skew > 0 && !z.values.some((value) => value <= 0);
  const misfit =
    `"${z.name}" does not follow the distribution chosen for it: its residuals are skewed. Maximum likelihood may be ` +
    `biased, and the weighted result rests on the model for being recorded alone.` +
    (tryLog ? ' Try the log-normal distribution (option "distribution").' : '');
  return {
    exhibits: [
      {
        kind: 'plot',
        title: `Fit of the model for “${columnLabel(z)}”`,
        caption:
          'Where the recorded values lie, given the other predictors. If the model fits, the bars follow the line.',
        x: { title: 'Standardised residual', domain: [-REACH, REACH] },
        y: { title: 'Weighted share of rows', format: 'percent' },
        series: [
          { name: 'Recorded', mark: 'bars', points: bars },
          { name: 'Model', mark: 'line', points: expected },
        ],
      },
    ],
    warnings: Math.abs(skew) > STRONG_SKEW ? [misfit] : [],
  };
}
