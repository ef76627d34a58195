import { profileDataset } from '../profile/profile';
import type { Dataset } from '../table/dataset';
import type { Block } from './document';
import { profileBlocks } from './profile-blocks';

/** One part of the Missingness step, with the columns that the analyst chose for it. */
export interface SectionRequest {
  section: string;
  columns?: string[];
  by?: string;
}

export function profileSection(dataset: Dataset, { columns }: SectionRequest): Block[] {
  return profileBlocks(profileDataset(dataset, { columns }));
}
