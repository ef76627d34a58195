/** The paper's models of the gaps (equations 3 to 11): P(cell j is missing | y, cluster k) = Phi(alpha_kj + beta_kj y). */

/** What a parameter may vary by. */
export type Tie = 'nothing' | 'column' | 'cluster' | 'both';

interface MaskModel {
  alpha: Tie;
  /** Absent where beta is zero. */
  beta?: Tie;
  /** Completes "missingness ...". */
  meaning: string;
}

const CATALOGUE = {
  MCAR: { alpha: 'column', meaning: 'is ignored' },
  MNARz: { alpha: 'cluster', meaning: 'depends on the subgroup' },
  MNARzj: { alpha: 'both', meaning: 'depends on the subgroup, column by column' },
  MNARy: { alpha: 'nothing', beta: 'column', meaning: 'depends on the value' },
  MNARyk: { alpha: 'nothing', beta: 'both', meaning: 'depends on the value, differently in each subgroup' },
  MNARyz: { alpha: 'cluster', beta: 'column', meaning: 'depends on the value and the subgroup' },
  MNARykz: { alpha: 'cluster', beta: 'both', meaning: 'depends on the subgroup, and on the value differently in each' },
  MNARyzj: { alpha: 'both', beta: 'column', meaning: 'depends on the value, and on the subgroup column by column' },
  MNARykzj: { alpha: 'both', beta: 'both', meaning: 'has its own rule in every subgroup and column' },
} satisfies Record<string, MaskModel>;

export type ModelName = keyof typeof CATALOGUE;

export const MODELS: Record<ModelName, MaskModel> = CATALOGUE;
export const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

export function dependsOnValue(model: ModelName): boolean {
  return MODELS[model].beta !== undefined;
}

export function modelLabel(model: ModelName): string {
  return `Missingness ${MODELS[model].meaning} (${model})`;
}

export function tieCount(tie: Tie, clusters: number, columns: number): number {
  return columns === 0 ? 0 : tieIndex(tie, clusters - 1, columns - 1, columns) + 1;
}

/** Which free parameter serves a cluster and the `position`-th of `columns` incomplete columns. */
export function tieIndex(tie: Tie, cluster: number, position: number, columns: number): number {
  if (tie === 'both') return cluster * columns + position;
  return tie === 'cluster' ? cluster : tie === 'column' ? position : 0;
}
