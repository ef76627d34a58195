import { MECHANISMS, type Mechanism } from '../../methods/vocabulary';
import { mechanismEvidence } from '../evidence';
import { mcarBlocks } from '../missingness/mechanism';
import { paragraph } from '../missingness/words';
import type { Context } from './context';
import { addressing, fieldFacts, fixedText, heading, type Draft } from './draft';
import { namesOf } from './question';

const COMPLETE_CASES =
  'A complete-case regression is usually unbiased when, among patients with the same predictors, being complete does ' +
  'not depend on the outcome. It is less precise in any case.';

export function assumptionBlocks(context: Context): Draft[] {
  const { analyses, columns, fits, profile, settings } = context;
  const tests = profile.missingCells > 0 ? addressing('limits of tests', mcarBlocks(profile)) : [];
  if (analyses.length === 0) return tests;

  const assuming = fits.length > 0 ? fits : analyses;
  const evidence = mechanismEvidence(profile);
  const assumptions = [...new Set(assuming.map(({ result }) => result.plan.mechanism))].flatMap((mechanism) => {
    const sharing = assuming.filter(({ result }) => result.plan.mechanism === mechanism);
    const { title, name } = MECHANISMS[mechanism];
    const verb = sharing.length > 1 ? 'assume' : 'assumes';
    return [
      fixedText(`${title} (${name}): ${namesOf(sharing)} ${verb} that ${meaningOf(mechanism)}`),
      ...[...new Set(sharing.flatMap(({ result }) => result.method.conditions?.[mechanism] ?? []))].map((text) =>
        fixedText(text),
      ),
      paragraph(evidence[mechanism]),
    ];
  });
  return [
    ...addressing('assumption', assumptions),
    fieldFacts(settings, 'plausibility'),
    ...tests,
    ...(tests.length > 0 && profile.mcarTest?.columns.some((name) => !columns.some((column) => column.name === name))
      ? [fixedText('The test also covers columns that no analysis uses.', 'quiet')]
      : []),
    ...completeCaseBlocks(context),
  ];
}

/** As it stands, the meaning and the example after its colon would read as facts about this study. */
function meaningOf(mechanism: Mechanism): string {
  const { meaning } = MECHANISMS[mechanism];
  return meaning[0].toLowerCase() + meaning.slice(1).replace(/: (.*)\.$/, ' (for example, $1).');
}

/** The condition, and the little that the data say on it. */
function completeCaseBlocks({ lead }: Context): Draft[] {
  if (!lead?.result.model || !lead.cost?.incomplete) return [];
  const { outcome = [], event = [], time = [] } = lead.result.plan.roles;
  const contrast = lead.cost.contrasts.find(({ column }) => [...outcome, ...event, ...time].includes(column.name));
  const size = contrast && Math.abs(contrast.difference);
  const evidence =
    size === undefined
      ? `In ${lead.name} too few incomplete rows have a recorded outcome to examine that.`
      : `In ${lead.name}, the outcome ${size < 0.1 ? 'is alike in' : 'differs between'} complete and incomplete rows ` +
        `(standardised difference ${size.toFixed(2)}). That is not adjusted for the predictors, so it is a hint and no test.`;
  return [
    heading('Would complete cases do?'),
    ...addressing('complete-case validity', [fixedText(`${COMPLETE_CASES} ${evidence}`)]),
  ];
}
