import type { ReactNode } from 'react';
import type { Problem } from '../../core/common/refusal';
import { SPECIAL_ROLES } from '../../core/methods/vocabulary';
import type { QuestionRole, Snapshot } from '../../electron/bridge';
import { StepHeader } from '../shell/step-header';
import { failureText, useAnswer } from '../state/bridge';
import { draftStore } from '../state/draft';
import { runFailureStore } from '../state/runs';
import { useStore } from '../state/store';
import { AssumptionChoice } from './assumption-choice';
import { LabelsButton } from './labels-dialog';
import { MethodChoice } from './method-choice';
import { MethodOptions } from './method-options';
import { QuestionChoice } from './question-choice';
import { RoleField } from './role-field';
import { RunBar } from './run-bar';

/** Drawn wholly from the methods' declarations: no method, question or role is named in this folder. */
export function AnalysisStep({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { catalogue, revision } = snapshot;
  const draft = useStore(draftStore);
  const lastRun = useStore(runFailureStore);
  const review = useAnswer(revision, 'review', draft);

  const roles = catalogue.questions.find(({ id }) => id === draft.question)?.roles ?? [];
  const lacking = roles.filter(({ id, optional }) => !optional && !draft.roles[id]?.length).map(({ id }) => id);
  const methodId = draft.method ?? review.value?.method;
  const method = catalogue.methods.find(({ id }) => id === methodId);
  const isSettled = method && (draft.method || review.value?.advice[0].fits);
  const candidates = isSettled
    ? [method]
    : catalogue.methods.filter(({ questions }) => questions.includes(draft.question));

  // A form that is not filled in yet has a next step, not a problem.
  const known = lacking.length > 0 ? [] : (review.value?.problems ?? []);
  const failure =
    review.failure ?? (lastRun?.draft === draft && lastRun.revision === revision ? lastRun.failure : undefined);
  const problems: Problem[] =
    failure && failure.kind !== 'cancelled' && lacking.length === 0 && !known.some(isRefusal)
      ? [{ severity: 'refusal', message: failureText(failure), columns: failure.columns }, ...known]
      : known;

  const roleField = (role: QuestionRole): ReactNode => (
    <RoleField key={role.id} role={role} snapshot={snapshot} draft={draft} methods={candidates} problems={problems} />
  );
  // One that holds a column stays, so that it can be emptied.
  const special = roles.filter(
    ({ id }) => SPECIAL_ROLES.includes(id) && (method?.roles[id] || draft.roles[id]?.length),
  );

  return (
    <>
      <StepHeader title="Analysis" summary="A question, its columns, an assumption and a method" />
      <div className="scroller">
        <div className="analysis">
          <div>
            <Part number={1} title="What do you want to learn?">
              <QuestionChoice snapshot={snapshot} draft={draft} />
            </Part>
            <Part number={2} title="Which columns?">
              {roles.filter(({ id }) => !SPECIAL_ROLES.includes(id)).map(roleField)}
              <LabelsButton data={snapshot.data} names={roles.flatMap(({ id }) => draft.roles[id] ?? [])} />
            </Part>
          </div>
          <div>
            <Part number={3} title="Why are values missing?">
              <AssumptionChoice revision={revision} chosen={draft.mechanism} />
            </Part>
            <Part number={4} title="Which method?">
              {lacking.length > 0 || !review.value || !method ? (
                <p className="placeholder">Choose the columns to see the methods that fit them.</p>
              ) : (
                <>
                  <MethodChoice
                    catalogue={catalogue}
                    advice={review.value.advice}
                    chosen={method.id}
                    problems={known}
                    isStale={review.pending}
                  />
                  {special.map(roleField)}
                  <MethodOptions method={method} draft={draft} />
                </>
              )}
            </Part>
          </div>
        </div>
      </div>
      <RunBar
        draft={draft}
        method={method}
        lacking={lacking}
        problems={problems}
        blocked={lacking.length > 0 || (!review.pending && known.some(isRefusal))}
        checking={review.pending}
        cancelled={failure?.kind === 'cancelled'}
      />
    </>
  );
}

function isRefusal({ severity }: Problem): boolean {
  return severity === 'refusal';
}

function Part({ number, title, children }: { number: number; title: string; children: ReactNode }): ReactNode {
  return (
    <fieldset className="form-part">
      <legend>
        <h2>
          <span aria-hidden="true">{number}</span>
          {title}
        </h2>
      </legend>
      {children}
    </fieldset>
  );
}
