import { Refusal } from '../../common/refusal';
import { plainBackend } from '../../compute/plain-backend';
import { mean } from '../../compute/vector';
import type { Mechanism } from '../../methods/vocabulary';
import type { Exhibit } from '../../models/exhibit';
import type { Estimate, ModelDescription } from '../../models/findings';
import { fitOrdinary } from '../../models/regression/ordinary-fit';
import type { Contender, Design } from './design';
import { FILLING_LIMIT, replicateDrawer, type Population } from './population';
import { figureOf, type Measure, type Scores } from './ranking';

const NOMINAL = 0.95;

/** Scores hold three blocks with an entry for each slope: its error, the square of that, and whether it was covered. */
const block = (scores: Scores, position: 0 | 1 | 2): Scores =>
  scores.subarray((position * scores.length) / 3, ((position + 1) * scores.length) / 3);

const MEASURES: Measure[] = [
  {
    id: 'bias',
    heading: 'Bias',
    unit: 'standard errors',
    format: 'number',
    isSquare: true,
    // A squared mean error exceeds the squared bias by variance / count, which would count noise as bias.
    of: (means, count) =>
      mean(block(means, 0).map((error, k) => error ** 2 - (block(means, 1)[k] - error ** 2) / (count - 1))),
    loss: (square) => square,
  },
  {
    id: 'coverage',
    heading: 'Coverage',
    format: 'percent',
    of: (means) => mean(block(means, 2)),
    loss: (coverage) => Math.max(NOMINAL - coverage, 0),
  },
  { id: 'error', heading: 'Typical error', format: 'number', isSquare: true, of: (means) => mean(block(means, 1)) },
];

/** The truth is the model fitted to the filled table. Errors are in that fit's standard errors, at a replicate's size. */
export function estimatorDesign(population: Population, mechanism: Mechanism): Design {
  const { sample, model, shared } = population;
  const truth = fitOrdinary(plainBackend, sample).estimates;
  const slopes = truth.filter(({ column }) => column !== undefined);
  const units = slopes.map(({ se = NaN }) => se * Math.sqrt(shared.tableRows / shared.replicateRows));
  const draw = replicateDrawer(population, { active: sample.predictors, truth }, mechanism);

  const score = (estimates: Estimate[]): Scores => {
    const found = slopes.map(({ term, label }) => {
      // The label tells a coefficient from its namesake on another scale or against another reference level.
      const estimate = estimates.find((candidate) => candidate.term === term && candidate.label === label);
      if (!estimate) throw new Refusal(`It gave no estimate for "${label}".`);
      return estimate;
    });
    const errors = found.map(({ estimate }, k) => (estimate - slopes[k].estimate) / units[k]);
    const covered = found.map(({ lower, upper }, k) =>
      lower === undefined || upper === undefined
        ? NaN
        : Number(lower <= slopes[k].estimate && slopes[k].estimate <= upper),
    );
    return Float64Array.from([...errors, ...errors.map((error) => error ** 2), ...covered]);
  };

  return {
    ...shared,
    // A search for a smaller model leaves the estimates as they are, and takes most of the time.
    options: { ...shared.options, selection: 'never' },
    imputations: 5,
    draw(random) {
      const { full, columns } = draw(random);
      return {
        columns,
        yardstick: () => score(fitOrdinary(plainBackend, full).estimates),
        score(findings) {
          if (findings.model?.effect !== model.effect) throw new Refusal('It fits another kind of model.');
          return score(findings.estimates);
        },
      };
    },
    yardstick: 'Nothing hidden',
    measures: MEASURES,
    secondary: MEASURES[2],
    criteria: 'bias and coverage',
    legend:
      'Bias and typical error are root mean squares over the coefficients, in standard errors of a fit with nothing ' +
      'hidden. A bias under about 0.4 does little harm. Coverage should be near 95%.',
    account:
      'The gaps were filled once by chained equations, the model was fitted, and its coefficients were taken as the ' +
      'truth. Each replicate kept the predictors and drew new outcomes from that model.',
    exhibits: (contenders, own) => [worstTerms(slopes, contenders), termTable(slopes, units, own, model)],
    limits: [
      FILLING_LIMIT,
      'Outcomes were drawn from the very model that is fitted, so it cannot show the harm of a wrong model' +
        (sample.family === 'cox' ? ', of hazards that are not proportional, or of informative censoring' : '') +
        (sample.family === 'poisson' ? ' or of overdispersion' : '') +
        '. That favours methods that lean on the model. An auxiliary column says nothing more about a drawn outcome.',
    ],
  };
}

function worstTerms(slopes: Estimate[], contenders: Contender[]): Exhibit {
  const scored = contenders.filter(({ card }) => figureOf(card, MEASURES[0]));
  return {
    kind: 'table',
    title: 'Where the bias lies',
    caption:
      'The coefficient on which each method was furthest out on average, in standard errors. It is the worst of ' +
      'several, so up to about three Monte Carlo errors can be chance.',
    columns: [
      { heading: 'Method', format: 'text' },
      { heading: 'Coefficient', format: 'text' },
      { heading: 'Bias', format: 'number' },
      { heading: 'Monte Carlo error', format: 'number' },
    ],
    rows: scored.map(({ title, card }) => {
      const worst = slopes
        .map(({ label }, k) => ({ label, ...figureOf(card, { of: (means) => means[k] })! }))
        .reduce((first, second) => (Math.abs(second.value) > Math.abs(first.value) ? second : first));
      return [title, worst.label, worst.value.toFixed(2).replace('-', '−'), worst.error.toFixed(2)];
    }),
  };
}

function termTable(slopes: Estimate[], units: number[], own: Contender, { effect }: ModelDescription): Exhibit {
  return {
    kind: 'table',
    title: `Each coefficient: ${own.title}`,
    caption: `The method that you chose, in the file's own units${effect === 'difference' ? '' : `, as log ${effect}s`}.`,
    columns: [
      { heading: 'Coefficient', format: 'text' },
      { heading: 'Truth', format: 'number' },
      { heading: 'Bias', format: 'number' },
      { heading: 'Monte Carlo error', format: 'number' },
      { heading: 'Coverage', format: 'percent' },
    ],
    rows: slopes.map(({ label, estimate }, k) => {
      const bias = figureOf(own.card, { of: (means) => means[k] * units[k] });
      const coverage = figureOf(own.card, { of: (means) => block(means, 2)[k] });
      return [label, estimate, bias?.value ?? null, bias?.error ?? null, coverage?.value ?? null];
    }),
  };
}
