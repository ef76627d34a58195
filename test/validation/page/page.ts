import { OUTCOMES, plain, rowsIn, tableOf } from './table';

const PREFACE = `# Verification

\`npm run validate\` runs the long checks in \`test/validation\` and writes this page. \`npm run validate -- prime\` rewrites
only the sections whose checks it runs in full.

These are the project's own checks, not a certification. Each shows that one figure came out as expected on one design
or data set. None shows that a method suits your data, or that your assumption about the gaps holds.

- Simulations have fixed seeds, so their limits allow for Monte Carlo error. Last digits can differ between machines.
- An independent implementation is a separate program written from the same paper, not its authors' code.
- "A known failure" is met when a weakness that the manual describes does appear. "A control" is met when a model
  without the correction goes wrong, which shows that the design can tell them apart.
- A known shortfall misses its limit, and the method's page states the figure obtained instead.
- In a long table, "the worst of 7" stands for seven like checks, all met, and shows the one nearest its limit.
- Checks on public data sets need those and R's answers in \`../shared\`, which is not distributed.`;

const NO_CHECKS = '- **Not checked:** there is no long check.';
const NOT_RUN = '- **Not run:** its long checks have not been run.';
const NO_FIGURES = '- **Not checked:** its long checks gave no figure.';
const TROUBLES = {
  skipped: (name) => `- **Skipped:** “${name}” did not run, as when its data, R or native TensorFlow is absent.`,
  failed: (name) => `- **Failed:** “${name}” crashed, or failed an assertion that has no row here.`,
  unfinished: (name) => `- **Not finished:** “${name}” gave no result.`,
};

/** A file ID.test.ts or ID-anything.test.ts belongs to the section ID. Any other file is a section of its own. */
export function sectionOfFile(file, subjects) {
  const name = file.replace(/\.test\.ts$/, '');
  const owners = subjects.map(({ id }) => id).filter((id) => `${name}-`.startsWith(`${id}-`));
  return owners.sort((a, b) => b.length - a.length)[0] ?? name;
}

/** `tests` are `{ name, state, figures }`; the state is `finished` or a key of TROUBLES. */
function bodyOf(id, tests) {
  const figures = tests.flatMap(({ name, figures }) => figures.map((figure) => ({ ...figure, test: name })));
  const troubles = tests.flatMap(({ name, state }) => TROUBLES[state]?.(plain(name)) ?? []);
  const parts = [troubles.join('\n'), figures.length > 0 ? tableOf(id, figures) : ''];
  return parts.filter(Boolean).join('\n\n') || NO_FIGURES;
}

function sectionsIn(page) {
  const sections = page.matchAll(/^<!-- section (\S+) -->\n\n## (.+)\n\n([^]*?)(?=\n<!-- section |$(?![^]))/gm);
  return new Map([...sections].map(([, id, title, body]) => [id, { title, body: body.trim() }]));
}

/** Read from the text, so that it covers the sections that were kept too. */
function concernsOf({ title, body }) {
  const misses = rowsIn(body)
    .filter((cells) => [OUTCOMES.missed, OUTCOMES.shortfall].includes(cells[4]))
    .map(([check, , expected, obtained, outcome]) => `${outcome}: ${check} is ${obtained}; expected ${expected}.`);
  const troubles = body.split('\n').flatMap((line) => (line.startsWith('- **') ? line.slice(2) : []));
  const shown = troubles.length > 2 ? [`**Incomplete:** ${troubles.length} tests were skipped or failed.`] : troubles;
  return [...misses, ...shown].map((concern) => `- ${title}. ${concern}`);
}

/**
 * The page, with the sections in `results` (id to tests) written anew and the others kept from `previous`.
 * `subjects` are `{ id, title }` in the page's order, and `files` the names of all the long checks that exist.
 */
export function writePage({ previous, subjects, files, results }) {
  const kept = sectionsIn(previous.replaceAll('\r\n', '\n'));
  const checked = new Set(files.map((file) => sectionOfFile(file, subjects)));
  const others = [...checked]
    .filter((id) => !subjects.some((subject) => subject.id === id))
    .filter((id) => kept.has(id) || results.get(id)?.some(({ figures }) => figures.length > 0))
    .sort()
    .map((id) => ({ id, title: kept.get(id)?.title ?? id[0].toUpperCase() + id.slice(1).replaceAll('-', ' ') }));

  const sections = [...subjects, ...others].map(({ id, title }) => {
    if (results.has(id)) return { id, title, body: bodyOf(id, results.get(id)) };
    if (!checked.has(id)) return { id, title, body: NO_CHECKS };
    const body = kept.get(id)?.body ?? NOT_RUN;
    return { id, title, body: body === NO_CHECKS ? NOT_RUN : body };
  });
  const concerns = sections.flatMap(concernsOf).join('\n') || 'None: every check ran and was met.';
  const texts = sections.map(({ id, title, body }) => `<!-- section ${id} -->\n\n## ${title}\n\n${body}`);
  return `${[PREFACE, '## Misses and gaps', concerns, ...texts].join('\n\n')}\n`;
}
