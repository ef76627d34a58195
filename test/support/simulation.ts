const average = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** Bias and coverage over replicates 1, 2, ...; `estimate(seed)` returns the estimates of one. */
export async function biasAndCoverage(truth, replicates, estimate) {
  const runs = [];
  for (let seed = 1; seed <= replicates; seed++) runs.push(await estimate(seed));
  const biases = truth.map((value, k) => average(runs.map((run) => run[k].estimate)) - value);
  const coverages = truth.map((value, k) =>
    average(runs.map((run) => Number(run[k].lower <= value && value <= run[k].upper))),
  );
  return { biases, coverages, largestBias: Math.max(...biases.map(Math.abs)), meanCoverage: average(coverages) };
}
