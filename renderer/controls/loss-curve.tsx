import type { ReactNode } from 'react';
import type { Curve } from '../../core/common/progress';

const [WIDTH, HEIGHT] = [180, 38];

/** The loss so far, without axes: what matters is whether it still falls. The result has the full chart. */
export function LossCurve({ curve: { steps, training, validation } }: { curve: Curve }): ReactNode {
  const losses = [...training, ...(validation ?? [])].filter(Number.isFinite);
  if (steps.length < 2 || losses.length === 0) return null;
  const [lowest, highest] = [Math.min(...losses), Math.max(...losses)];
  const [first, last] = [steps[0], steps[steps.length - 1]];
  const pointsOf = (values: number[]): string =>
    values
      .flatMap((value, index) => {
        const x = ((steps[index] - first) / (last - first || 1)) * WIDTH;
        const y = 2 + ((highest - value) / (highest - lowest || 1)) * (HEIGHT - 4);
        return Number.isFinite(x + y) ? [`${x.toFixed(1)},${y.toFixed(1)}`] : [];
      })
      .join(' ');

  return (
    <div className="loss-curve">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`The loss over ${last} training steps`}>
        <polyline className="training" points={pointsOf(training)} />
        {validation && <polyline className="validation" points={pointsOf(validation)} />}
      </svg>
      <p aria-hidden="true">
        Training loss
        {validation && <b>Held-out loss</b>}
      </p>
    </div>
  );
}
