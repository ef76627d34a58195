import { cholesky, solveCholesky } from '../compute/cholesky';
import { zeros } from '../compute/matrix';
import { addScaled, dot } from '../compute/vector';

const STEPS_REMEMBERED = 15;
/** Added to the diagonal, relatively, since successive steps are nearly parallel. */
const RIDGE = 1e-8;

/**
 * Speeds up a fixed-point iteration (Anderson 1965; Walker and Ni 2011): finds the mixture of recent steps whose
 * changes cancel best, and proposes the same mixture of their results. The caller decides whether to accept it.
 */
export class Anderson {
  private last?: { change: Float64Array; result: Float64Array };
  private readonly differences: { change: Float64Array; result: Float64Array }[] = [];

  /** Given that one step leads from `from` to `result`. Undefined until there is something to extrapolate from. */
  propose(from: Float64Array, result: Float64Array): Float64Array | undefined {
    const { last, differences } = this;
    const change = subtract(result, from);
    this.last = { change, result };
    if (!last) return undefined;
    differences.push({ change: subtract(change, last.change), result: subtract(result, last.result) });
    if (differences.length > STEPS_REMEMBERED) differences.shift();

    const size = differences.length;
    const normal = zeros(size, size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) normal.data[i * size + j] = dot(differences[i].change, differences[j].change);
      normal.data[i * size + i] *= 1 + RIDGE;
    }
    const lower = cholesky(normal);
    if (!lower) return undefined;
    const weights = solveCholesky(
      lower,
      differences.map((difference) => dot(difference.change, change)),
    );
    const proposal = result.slice();
    differences.forEach((difference, index) => addScaled(proposal, -weights[index], difference.result));
    return proposal;
  }
}

function subtract(left: Float64Array, right: Float64Array): Float64Array {
  const difference = left.slice();
  addScaled(difference, -1, right);
  return difference;
}
