import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { METHODS } from '../../../core/methods/registry';
import { sectionOfFile, writePage } from './page';

const SUBJECTS = [
  ...METHODS.map(({ id, title }) => ({ id, title: `${title}, \`${id}\`` })),
  { id: 'linear-solver', title: 'Linear solver' },
  { id: 'sensitivity', title: 'Sensitivity analysis' },
  { id: 'memory', title: 'Memory' },
];

function summaryOf(test) {
  const { state, errors = [] } = test.result();
  const { figures = [] } = test.meta();
  // Each missed figure raises one error and has its own row.
  const hasFailed = errors.length > figures.filter(({ outcome }) => outcome === 'missed').length;
  const trouble = { skipped: 'skipped', pending: 'unfinished' }[state];
  return { name: test.fullName, state: hasFailed ? 'failed' : (trouble ?? 'finished'), figures };
}

function testsOf(module) {
  const name = basename(module.moduleId);
  const tests = [...module.children.allTests()].map(summaryOf);
  const isBroken = [module, ...module.children.allSuites()].some((suite) => suite.errors().length > 0);
  return isBroken || tests.length === 0 ? [{ name, state: 'failed', figures: [] }, ...tests] : tests;
}

/** Writes docs/verification.md: each section as soon as its files have ended, so that a stopped run loses little. */
export default class VerificationReporter {
  private vitest;
  private files;
  private picksTests;
  private readonly ended = new Map();
  private readonly written = new Set();

  onInit(vitest) {
    this.vitest = vitest;
  }

  onTestRunStart(specifications) {
    this.files = this.listFiles();
    this.picksTests = this.vitest.config.testNamePattern || specifications.some(({ testLines }) => testLines?.length);
  }

  onTestModuleEnd(module) {
    this.write([module]);
  }

  /** A file whose process died has had no end of its own. */
  onTestRunEnd(modules, _errors, reason) {
    if (reason !== 'interrupted') this.write(modules);
  }

  private listFiles() {
    return readdirSync(join(this.vitest.config.root, 'test/validation'))
      .filter((file) => file.endsWith('.test.ts'))
      .sort();
  }

  private write(modules) {
    for (const module of modules) this.ended.set(basename(module.moduleId), testsOf(module));
    const results = new Map();
    for (const id of new Set(this.files.map((file) => sectionOfFile(file, SUBJECTS)))) {
      const own = this.files.filter((file) => sectionOfFile(file, SUBJECTS) === id);
      if (this.written.has(id) || !own.every((file) => this.ended.has(file))) continue;
      const tests = own.flatMap((file) => this.ended.get(file));
      if (this.picksTests && tests.some(({ state }) => state === 'skipped')) continue;
      results.set(id, tests);
      this.written.add(id);
    }
    if (results.size === 0) return;

    // Read only now, since another run may have written its sections meanwhile.
    const path = join(this.vitest.config.root, 'docs/verification.md');
    const files = this.listFiles();
    const previous = existsSync(path) ? readFileSync(path, 'utf8') : '';
    writeFileSync(`${path}.${process.pid}`, writePage({ previous, subjects: SUBJECTS, files, results }));
    renameSync(`${path}.${process.pid}`, path);
  }
}
