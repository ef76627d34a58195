export const REPLICATES = {
  fewest: 10,
  most: 2000,
  mostByDefault: 200,
  /** Replicates x rows x coefficients^1.5 x methods that take about a minute on two cores. */
  budget: 1e7,
  /** A search among predictors costs many fits. */
  selectionCost: 10,
} as const;
