import type { Backend } from '../../compute/backend';
import { prepareOdds, type Odds, type OddsForm } from './odds';
import type { Subjects } from './subjects';

/** Where just two predictors have gaps: the patterns that lack only the first, only the second, and both. */
export function findBorrowers({ patterns }: Subjects): { lenders: number[]; borrower: number } | undefined {
  const borrower = patterns.findIndex(({ missing }) => missing.length === 2);
  if (patterns.length !== 3 || borrower < 0) return undefined;
  const lenders = patterns[borrower].missing.map((source) =>
    patterns.findIndex(({ missing }) => missing.length === 1 && missing[0] === source),
  );
  return lenders.includes(-1) ? undefined : { lenders, borrower };
}

/**
 * Appendix C: those who lack both are a mixture of those who lack one and of the complete. At each complete row, the
 * mixture's density over that of the complete is
 *
 *   h = k1 Q01 / q01 + k2 Q10 / q10 + k3
 *
 * where q_r are the odds given only what the borrowers record. Their odds are q00 h, and their imputation model is that
 * of the complete rows weighted by h.
 */
export function prepareBorrowing(
  backend: Backend,
  subjects: Subjects,
  shares: readonly [number, number],
  form: OddsForm,
  sample: Float64Array,
): { borrower: number; ratios(odds: readonly Odds[], counts: Float64Array): Float64Array } | undefined {
  const found = shares[0] + shares[1] > 0 ? findBorrowers(subjects) : undefined;
  if (!found) return undefined;
  const { lenders, borrower } = found;
  const { observed } = subjects.patterns[borrower];
  const plainOdds = lenders.map((lender) =>
    prepareOdds(backend, subjects, { observed, rows: subjects.patterns[lender].rows }, form, sample),
  );
  return {
    borrower,
    ratios(odds, counts) {
      const plain = plainOdds.map((fit) => fit(counts));
      return Float64Array.from(subjects.complete, (_, index) =>
        lenders.reduce((ratio, lender, k) => ratio + shares[k] * (odds[lender].of(index) / plain[k].of(index) - 1), 1),
      );
    },
  };
}
