/** Newton's error after a step this short is near its square, far below the noise of a bootstrap. */
export const RESAMPLE_TOLERANCE = 1e-3;
