import type { ComponentType, ReactNode } from 'react';
import { formatPercent } from '../../core/common/words';
import type { Block } from '../../core/report/document';
import type { SectionName, SectionRequest } from '../../core/report/profile-sections';
import type { ColumnSummary, DatasetSummary } from '../../core/table/summary';
import type { Snapshot } from '../../electron/bridge';
import { Blocks } from '../blocks/blocks';
import { useAnswer, type Answer } from '../state/bridge';
import { draftStore } from '../state/draft';
import { useStore } from '../state/store';
import { likelyGroup, missingIn, useChoices, withGaps } from './choices';
import { ChooseColumn, ChooseColumns } from './choosers';

type Request = SectionRequest & { section: SectionName };

function useSection(revision: string, request: Request): Answer<Block[]> {
  return useAnswer(revision, 'profileSection', request);
}

function Section({ revision, waiting, ...request }: Request & { revision: string; waiting: string }): ReactNode {
  return <Blocks answer={useSection(revision, request)} waiting={waiting} />;
}

function columnsNamed({ columns }: DatasetSummary, names: readonly string[] = []): ColumnSummary[] {
  return names.flatMap((name) => columns.find((column) => column.name === name) ?? []);
}

function shareNote({ rowCount }: DatasetSummary): (column: ColumnSummary) => string {
  return (column) => `${formatPercent(missingIn(column) / rowCount)} missing`;
}

function Overview({ revision, data }: Snapshot): ReactNode {
  // Sections are answered in the order of asking, so the slow one goes last though it stands second.
  const summary = useSection(revision, { section: 'summary' });
  const amounts = useSection(revision, { section: 'amounts' });
  const findings = useSection(revision, { section: 'findings' });
  return (
    <>
      <Blocks answer={summary} waiting="Counting the gaps" />
      {!summary.pending && withGaps(data).length > 0 && (
        <Blocks answer={findings} waiting="Looking for what goes with the gaps" />
      )}
      {!summary.pending && <Blocks answer={amounts} waiting="Drawing the counts" />}
    </>
  );
}

function Patterns({ revision }: Snapshot): ReactNode {
  return (
    <>
      <Section revision={revision} section="patterns" waiting="Finding the patterns" />
      <Section revision={revision} section="rows" waiting="Counting the gaps in each row" />
    </>
  );
}

function Together({ revision }: Snapshot): ReactNode {
  return (
    <>
      <Section revision={revision} section="together" waiting="Clustering the columns" />
      <Section revision={revision} section="flux" waiting="Working out influx and outflux" />
    </>
  );
}

function Groups({ revision, data }: Snapshot): ReactNode {
  const [{ group }, choose] = useChoices(data);
  const by = (data.columns.find(({ name }) => name === group) ?? likelyGroup(data))?.name;
  return (
    <>
      <div className="choosers">
        <ChooseColumn
          label="Group, date or visit"
          columns={data.columns}
          chosen={by}
          noteOn={({ type }) => type}
          onChoose={(name) => choose({ group: name })}
        />
      </div>
      <Section revision={revision} section="groups" by={by} waiting="Counting the gaps in each group" />
    </>
  );
}

function Predictors({ revision, data }: Snapshot): ReactNode {
  const [{ explained }, choose] = useChoices(data);
  const columns = withGaps(data);
  const chosen = columns.find(({ name }) => name === explained)?.name;
  return (
    <>
      <div className="choosers">
        <ChooseColumn
          label="Gaps to explain"
          columns={columns}
          chosen={chosen}
          none="Every column with gaps"
          noteOn={shareNote(data)}
          onChoose={(name) => choose({ explained: name })}
        />
      </div>
      <Section revision={revision} section="predictors" by={chosen} waiting="Comparing the columns" />
      <Section revision={revision} section="mcar" waiting="Running Little’s test" />
    </>
  );
}

function Distributions({ revision, data }: Snapshot): ReactNode {
  const [{ splitBy, distributions }, choose] = useChoices(data);
  const columns = withGaps(data);
  const by =
    columns.find(({ name }) => name === splitBy) ?? columns.find(({ missingCount }) => missingCount < data.rowCount);
  const shown = columnsNamed(data, distributions);
  return (
    <>
      <div className="choosers">
        <ChooseColumn
          label="Split by the gaps in"
          columns={columns}
          chosen={by?.name}
          noteOn={shareNote(data)}
          onChoose={(name) => choose({ splitBy: name })}
        />
        <ChooseColumns
          label="Columns to show"
          data={data}
          chosen={shown}
          none="Until you choose, those that differ most."
          onChoose={(names) => choose({ distributions: names })}
        />
      </div>
      <Section
        revision={revision}
        section="split"
        by={by?.name}
        columns={shown.map(({ name }) => name)}
        waiting="Comparing the rows"
      />
    </>
  );
}

function CompleteCases({ revision, data }: Snapshot): ReactNode {
  const [{ model }, choose] = useChoices(data);
  const { roles } = useStore(draftStore);
  const columns = columnsNamed(data, model ?? Object.values({ ...roles, auxiliary: [] }).flat());
  return (
    <>
      <div className="choosers">
        <ChooseColumns
          label="Columns of your model"
          data={data}
          chosen={columns}
          none="The outcome and the predictors."
          onChoose={(names) => choose({ model: names })}
        />
      </div>
      <Section
        revision={revision}
        section="complete cases"
        columns={columns.map(({ name }) => name)}
        waiting="Counting the complete rows"
      />
    </>
  );
}

export const PANELS: { title: string; Panel: ComponentType<Snapshot> }[] = [
  { title: 'Overview', Panel: Overview },
  { title: 'Patterns', Panel: Patterns },
  { title: 'Missing together', Panel: Together },
  { title: 'By group or time', Panel: Groups },
  { title: 'Predictors', Panel: Predictors },
  { title: 'Distributions', Panel: Distributions },
  { title: 'Complete cases', Panel: CompleteCases },
];
