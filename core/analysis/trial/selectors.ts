import { Refusal } from '../../common/refusal';
import { countOf, listOf } from '../../common/words';
import { plainBackend } from '../../compute/plain-backend';
import type { Mechanism } from '../../methods/vocabulary';
import { fitOrdinary } from '../../models/regression/ordinary-fit';
import type { ModelSample } from '../../models/regression/sample';
import { columnLabel, type Column } from '../../table/column';
import type { Design } from './design';
import { FILLING_LIMIT, replicateDrawer, type Population } from './population';
import type { Measure } from './ranking';

const MOST_ACTIVE = 5;

const MEASURES: Measure[] = [
  { id: 'found', heading: 'True ones found', format: 'percent', of: (means) => means[0], loss: (share) => -share },
  { id: 'false', heading: 'False selections', format: 'number', of: (means) => means[1], loss: (count) => count },
  { id: 'exact', heading: 'Exactly right', format: 'percent', of: (means) => means[2] },
];

/** The truth is a model of the few predictors that go most strongly with the real outcome. The others have no effect. */
export function selectorDesign(population: Population, mechanism: Mechanism): Design {
  const { sample, shared } = population;
  const active = strongest(sample, Math.min(MOST_ACTIVE, Math.ceil(sample.predictors.length / 3)));
  const truth = fitOrdinary(plainBackend, { ...sample, predictors: active }).estimates;
  const draw = replicateDrawer(population, { active, truth }, mechanism);

  return {
    ...shared,
    imputations: 5,
    draw: (random) => ({
      columns: draw(random).columns,
      score({ selected }) {
        if (!selected) throw new Refusal('It made no selection.');
        const found = active.filter(({ name }) => selected.includes(name)).length;
        const wrong = selected.length - found;
        return Float64Array.of(found / active.length, wrong, Number(found === active.length && wrong === 0));
      },
    }),
    measures: MEASURES,
    criteria: 'true and false selections',
    legend:
      `Of the ${countOf(sample.predictors.length, 'predictor')}, ${active.length} had an effect. False selections are ` +
      'the average number of the others that were chosen.',
    account:
      'The gaps were filled once by chained equations. Each replicate kept the predictors and drew new outcomes from ' +
      `a model of ${listOf(active.map(columnLabel))} alone, as fitted to the real outcome.`,
    limits: [
      FILLING_LIMIT,
      'The true predictors were the strongest in your table, and all others had no effect at all. Real effects ' +
        'taper off, so selection is easier here than in life. It does not show that these predictors matter.',
    ],
  };
}

/** Forward selection by the likelihood, which needs no fit of all predictors at once. */
function strongest(sample: ModelSample, count: number): Column[] {
  const chosen: Column[] = [];
  const merit = (column: Column): number => {
    try {
      const { statistics, estimates } = fitOrdinary(plainBackend, { ...sample, predictors: [...chosen, column] });
      return statistics.logLikelihood - estimates.length;
    } catch (error) {
      if (error instanceof Refusal) return -Infinity;
      throw error;
    }
  };
  while (chosen.length < count) {
    const merits = sample.predictors.map((column) => (chosen.includes(column) ? -Infinity : merit(column)));
    const best = Math.max(...merits);
    if (best === -Infinity) break;
    chosen.push(sample.predictors[merits.indexOf(best)]);
  }
  if (chosen.length === 0) throw new Refusal('No predictor can be fitted alone, so there is no truth to draw from.');
  return chosen;
}
