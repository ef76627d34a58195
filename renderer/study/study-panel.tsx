import type { ReactNode } from 'react';
import type { StudyStatus } from '../../electron/bridge';
import { useStore } from '../state/store';
import { saveStudy, studyStore } from './state';
import './study.css';

function stateOf({ fileName, isSaving, isUnsaved }: StudyStatus): string {
  if (isSaving) return 'Saving…';
  if (isUnsaved) return 'Unsaved work';
  return fileName ? 'All work saved' : 'Nothing to save yet';
}

export function StudyPanel(): ReactNode {
  const status = useStore(studyStore);
  if (!status) return null;
  const { fileName, isUnsaved, isSaving, isAutosaved, autosaveFailure } = status;
  return (
    <section aria-label="Study" aria-busy={!isAutosaved && !autosaveFailure}>
      <p className="file-name">{fileName ?? 'New study'}</p>
      <p className={isUnsaved ? 'unsaved' : 'quiet'} aria-live="polite">
        {stateOf(status)}
      </p>
      {isUnsaved && autosaveFailure && <p className="unsaved">Autosave failed: {autosaveFailure}. Save soon.</p>}
      {(isUnsaved || !fileName) && (
        <button className="link" disabled={isSaving} onClick={() => void saveStudy('save')}>
          {fileName ? 'Save the study' : 'Save the study…'}
        </button>
      )}
      <p className="quiet patient-data">A study file contains the patient data.</p>
    </section>
  );
}
