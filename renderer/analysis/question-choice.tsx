import type { ReactNode } from 'react';
import { QUESTIONS } from '../../core/methods/vocabulary';
import type { Catalogue, Draft } from '../../electron/bridge';
import { changeDraft } from '../state/draft';
import { ChoiceCard } from './choice-card';

export function QuestionChoice({ catalogue, draft }: { catalogue: Catalogue; draft: Draft }): ReactNode {
  function choose({ id, roles }: Catalogue['questions'][number]): void {
    const kept = Object.entries(draft.roles).filter(([role]) => roles.some((asked) => asked.id === role));
    changeDraft({ question: id, roles: Object.fromEntries(kept), method: undefined });
  }

  return (
    <div className="choices">
      {catalogue.questions.map((question) => (
        <ChoiceCard
          key={question.id}
          group="question"
          title={QUESTIONS[question.id].title}
          checked={question.id === draft.question}
          onChoose={() => choose(question)}
        >
          <span className="quiet">{QUESTIONS[question.id].meaning}</span>
        </ChoiceCard>
      ))}
    </div>
  );
}
