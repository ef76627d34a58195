import type { ReactNode } from 'react';
import { QUESTIONS } from '../../core/methods/vocabulary';
import type { Draft, Snapshot } from '../../electron/bridge';
import { chooseQuestion } from '../state/draft';
import { ChoiceCard } from './choice-card';

export function QuestionChoice({ snapshot, draft }: { snapshot: Snapshot; draft: Draft }): ReactNode {
  return (
    <div className="choices">
      {snapshot.catalogue.questions.map((question) => (
        <ChoiceCard
          key={question.id}
          group="question"
          title={QUESTIONS[question.id].title}
          checked={question.id === draft.question}
          onChoose={() => chooseQuestion(snapshot, question.id)}
        >
          <span className="quiet">{QUESTIONS[question.id].meaning}</span>
        </ChoiceCard>
      ))}
    </div>
  );
}
