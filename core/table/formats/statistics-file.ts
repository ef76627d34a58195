import type { Progress } from '../../common/progress';
import type { Grid } from '../raw-table';

/** The table in an SPSS, Stata or SAS file; undefined if the bytes are no such file. */
export const readStatisticsFile: (bytes: Buffer, progress: Progress) => Grid | undefined = () => undefined;
