import { quotedList } from '../../common/words';
import type { Comparison, Findings } from '../../models/findings';
import type { ImputationProblem } from '../../models/imputation/problem';
import {
  runNeural,
  stagesOf,
  type NeuralContext,
  type NeuralMethod,
  type NeuralRun,
} from '../../models/neural/analysis';
import { joinRemarks, type Remarks } from '../../models/neural/diagnostics';
import { imputeNetwork, withConstants } from '../../models/neural/impute';
import { imputeWithRefits } from '../../models/neural/multiple';
import { fitNetwork, type Fit, type FitContext, type Network, type NetworkDesign } from '../../models/neural/network';
import { fitPooled } from '../../models/pooling/pooled-fit';
import type { Imputation } from '../../table/filled-gaps';
import {
  architectureOf,
  ignorableDesign,
  nonIgnorableDesign,
  searchThoroughly,
  selfMasked,
  type Tried,
} from './designs';
import { latentMap, meansTable, recordingExhibits, searchTable, SLIGHT_SLOPE } from './exhibits';
import type { Architecture, Imiwae } from './imiwae';
import type { Nimiwae } from './nimiwae';
import type { Settings } from './options';
import { sweepExhibits, sweepSlopes } from './sweep';

const IGNORABLE = 'IMIWAE (MAR)';
const NON_IGNORABLE = 'NIMIWAE (MNAR)';
/** A slope has shown its sign by then. */
const RESTART_STEPS = 600;

const MNAR_NOTES = [
  'The data cannot choose between the MNAR fit and the MAR fit beside it. The slopes are inferred from the shape of ' +
    'each distribution: a skewed column can fake one, and a flexible network can absorb one.',
  'That recording depends on the own value and the chosen columns alone is an assumption. In a simulation where another ' +
    'column drove recording, it created a bias of about 0.4 SD in the mean.',
  "The paper's default, all columns in the missingness model, is not the default here: at 2,000 rows it removed no " +
    'more bias than the MAR fit.',
  'Hide and recover hides values at random, which the MNAR fit does not expect, so it tends to score worse there.',
];

export function runIgnorable(
  problem: ImputationProblem,
  settings: Settings,
  context: NeuralContext,
): Promise<Findings> {
  const { design, fit, remarks } = choosing(problem, settings, ignorableDesign);
  const describe = (run: NeuralRun<Imiwae>): Remarks =>
    joinRemarks(
      {
        exhibits: [
          ...meansTable(problem.columns, [{ label: IGNORABLE, imputations: run.imputations }]),
          ...latentMap(run.fit),
        ],
      },
      remarks(),
    );
  const phrase = 'an importance-weighted autoencoder (IMIWAE)';
  return runNeural(problem, { label: 'IMIWAE', phrase, design, fit, describe }, settings, context);
}

export async function runNonIgnorable(
  problem: ImputationProblem,
  settings: Settings,
  context: NeuralContext,
): Promise<Findings> {
  const { architecture, design, fit, remarks, tried } = choosing(problem, settings, (chosen) =>
    nonIgnorableDesign(chosen, settings),
  );
  const comparisons: Comparison[] = [];

  const describe = (run: NeuralRun<Nimiwae>, whole: NeuralContext): Remarks => {
    const [twinning, restarting, sweeping] = stagesOf([1, 0.3, settings.sweep ? 1.5 : 0], 1, whole);
    const twin = imputeIgnorably(run, architecture, settings, twinning);
    if (problem.analysis) {
      const { estimates } = fitPooled(whole.backend, problem.analysis.sample, twin);
      comparisons.push({ label: IGNORABLE, rowsUsed: run.fit.table.rowCount, estimates });
    }
    const fills = [
      { label: IGNORABLE, imputations: twin },
      { label: NON_IGNORABLE, imputations: run.imputations },
    ];
    const own: Remarks[] = [{ exhibits: meansTable(problem.columns, fills), notes: MNAR_NOTES }];

    const numbers = settings.recording === 'network' ? [] : selfMasked(run.fit.table, settings);
    if (numbers.length > 0) {
      const { recording } = run.fit.network;
      const slopes = numbers.map((column) => [
        `slope of ${run.fit.table.columns[column].name}`,
        recording.ownSlope(column),
      ]);
      own.push({ exhibits: recordingExhibits(run.fit, numbers), statistics: Object.fromEntries(slopes) });
    }
    if (numbers.length > 0 && settings.slope === null) {
      const restart = {
        steps: Math.min(settings.steps, RESTART_STEPS),
        rate: settings.rate,
        heldOut: 0,
        stage: 'Training from another start',
      };
      const others =
        tried.length > 0
          ? tried.slice(1).map((one) => one.fit)
          : [fitNetwork(problem.columns, design, restart, restarting)];
      own.push({ warnings: signWarnings([run.fit, ...others], numbers) });
    }
    if (numbers.length > 0 && settings.sweep) {
      own.push({
        exhibits: sweepExhibits(run, sweepSlopes(run.fit, architecture, settings, sweeping), settings, whole),
      });
    }
    return joinRemarks(...own, { exhibits: latentMap(run.fit), details: [recordingDetail(settings)] }, remarks());
  };

  const phrase = 'an importance-weighted autoencoder that models why values are missing (NIMIWAE)';
  const method = { label: 'NIMIWAE', phrase, design, fit, describe, describeCost: settings.sweep ? 2.5 : 1 };
  const findings = await runNeural(problem, method, settings, context);
  return { ...findings, comparisons: [...findings.comparisons, ...comparisons] };
}

/** A thorough search writes its choice into `architecture`, from which `design` builds every later network. */
function choosing<N extends Network>(
  { columns }: ImputationProblem,
  settings: Settings,
  designOf: (architecture: Architecture) => NetworkDesign<N>,
): Pick<NeuralMethod<N>, 'design' | 'fit'> & { architecture: Architecture; tried: Tried<N>[]; remarks(): Remarks } {
  const architecture = architectureOf(settings, columns.length);
  const tried: Tried<N>[] = [];
  const search: NeuralMethod<N>['fit'] = (all, context) => {
    tried.push(...searchThoroughly(all, (latent) => designOf({ ...architecture, latent }), settings, context));
    architecture.latent = tried[0].latent;
    return tried[0].fit;
  };
  const remarks = (): Remarks => {
    const layers =
      architecture.widths.length > 0 ? `hidden units ${architecture.widths.join(' and ')}` : 'no hidden layer';
    return {
      exhibits: tried.length > 0 ? [searchTable(tried)] : [],
      details: [
        {
          label: 'Network',
          value: `Latent size ${architecture.latent}, ${layers}, ${architecture.draws} draws in training`,
        },
      ],
    };
  };
  return {
    architecture,
    tried,
    remarks,
    design: designOf(architecture),
    fit: settings.search === 'thorough' ? search : undefined,
  };
}

/** The ignorable twin: as many tables as the result has where a model is pooled, and otherwise its best guesses. */
function imputeIgnorably(
  { problem, imputations }: NeuralRun<Nimiwae>,
  architecture: Architecture,
  settings: Settings,
  context: FitContext,
): Imputation[] {
  const design = ignorableDesign(architecture);
  const [training, imputing] = stagesOf([1, 1], 1, context);
  const fit = fitNetwork(
    problem.columns,
    design,
    { ...settings, stage: 'Training the MAR network for comparison' },
    training,
  );
  const m = problem.analysis ? imputations.length : 0;
  const refits = Math.min(settings.refits, m);
  const whole = (imputation: Imputation): Imputation => withConstants(problem.columns, imputation);
  if (refits > 0) return imputeWithRefits(fit, design, { ...settings, m, refits }, imputing).map(whole);
  const { single, multiple } = imputeNetwork(fit, { draws: settings.candidates, m }, imputing);
  return (m > 0 ? multiple : [single]).map(whole);
}

export function signWarnings(fits: Fit<Nimiwae>[], numbers: number[]): string[] {
  const unsettled = numbers.filter((column) => {
    const slopes = fits.map(({ network }) => network.recording.ownSlope(column));
    const [least, most] = [Math.min(...slopes), Math.max(...slopes)];
    return least < 0 && most > 0 && most - least > 2 * SLIGHT_SLOPE;
  });
  if (unsettled.length === 0) return [];
  const names = quotedList(unsettled.map((column) => fits[0].table.columns[column].name));
  return [
    `Restarts disagree on whether high or low values go missing in ${names}, so the data do not settle it. State the ` +
      'slope (option "slope"), or rely on the sweep.',
  ];
}

function recordingDetail({ recording, mnarColumns, drivers, slope }: Settings): Findings['details'][number] {
  const own = `Own value of ${mnarColumns?.length ? quotedList([...mnarColumns].sort()) : 'every column with gaps'}`;
  const others =
    recording !== 'chosen' ? '; all other columns' : drivers?.length ? `; ${quotedList([...drivers].sort())}` : '';
  return { label: 'Recording depends on', value: own + (slope === null ? '' : `, slope fixed at ${slope}`) + others };
}
