import type { Snapshot } from '../../electron/bridge';
import { bridge } from '../state/bridge';
import { draftStore, replaceDraft, startDraft } from '../state/draft';
import { snapshotStore } from '../state/snapshot';

/** Showing a study's form is no change to the study. */
let isRestoring = false;

export function restoreDraft(snapshot: Snapshot): void {
  const { draft, catalogue } = snapshot;
  isRestoring = true;
  // The study may name a method that has since been withdrawn.
  if (draft) replaceDraft({ ...draft, method: catalogue.methods.find(({ id }) => id === draft.method)?.id });
  else startDraft(snapshot);
  isRestoring = false;
}

export function keepDraftInStudy(): void {
  draftStore.subscribe(() => {
    if (!isRestoring && snapshotStore.get()) void bridge.request('changeDraft', draftStore.get());
  });
}
