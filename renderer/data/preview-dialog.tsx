import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import type { ReadSettings } from '../../core/table/dataset';
import type { DatasetSummary } from '../../core/table/summary';
import type { Failure, PreviewChoice } from '../../electron/bridge';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { TaskBar } from '../controls/task-bar';
import { bridge, failureText, useAnswer } from '../state/bridge';
import { openRefused, settingsOfSheet, trySettings } from '../state/data';
import { previewStore } from '../state/data-view';
import { useStore } from '../state/store';
import { progressStores } from '../state/tasks';
import { pruned } from './column-settings';
import { LayoutFields } from './layout-fields';
import { NotationList } from './notation-list';
import { RawLines } from './raw-lines';
import { SheetSelect } from './sheet-select';

interface Props {
  /** The open data, or else why the file was refused. */
  data?: DatasetSummary;
  refusal?: Failure;
}

/** The file's first lines beside what was detected. Nothing changes until the choices are applied. */
export function PreviewDialog({ data, refusal }: Props): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const isBusy = useStore(progressStores.open) !== undefined;
  const [settings, setSettings] = useState<ReadSettings>(data?.settings ?? {});
  const [failure, setFailure] = useState(refusal);
  const choice: PreviewChoice = { of: data ? 'open' : 'refused', sheet: settings.sheet, layout: settings.layout };
  const answer = useAnswer('', 'preview', choice);
  // A choice that is refused must leave the controls in place, to be put right.
  const [preview, setPreview] = useState(answer.value);
  if (answer.value && answer.value !== preview) setPreview(answer.value);

  useEffect(() => dialog.current?.showModal(), []);

  function change(next: ReadSettings): void {
    setSettings(pruned(next));
    setFailure(undefined);
  }

  async function apply(chosen: ReadSettings): Promise<void> {
    const refused = await (data ? trySettings(() => chosen) : openRefused(chosen));
    if (!refused) dialog.current?.close();
    else if (refused.kind !== 'cancelled') setFailure(refused);
  }

  function close(): void {
    if (isBusy) void bridge.request('cancel', 'open');
    previewStore.set(undefined);
  }

  const { columns, steps, ...withoutRules } = settings;
  const problem = failure ?? answer.failure;
  const openSheet = data && (settings.sheet ?? preview?.sheet) === data.source.sheet ? data : undefined;
  const isAsRead = JSON.stringify(settings.layout) === JSON.stringify(openSheet?.settings.layout);
  const found = { ...preview?.layout, ...(isAsRead && openSheet?.source.layout) };
  return (
    <dialog ref={dialog} className="rows-dialog preview-dialog" aria-labelledby={id} onClose={close}>
      <header>
        <h2 id={id}>How the file is read</h2>
        <p className="quiet">
          <Isolated>{preview && `${preview.fileName} · ${preview.format}`}</Isolated>
        </p>
        <button className="bare" aria-label="Close" onClick={() => dialog.current?.close()}>
          <Icon name="close" />
        </button>
      </header>
      <div className="split">
        {preview ? (
          <>
            <RawLines
              rows={preview.rows}
              layout={{ ...found, ...settings.layout }}
              onChooseHeader={
                found.headerRow === undefined && found.encoding === undefined
                  ? undefined
                  : (headerRow) =>
                      change({ ...settings, layout: pruned({ ...settings.layout, headerRow, firstRow: undefined }) })
              }
            />
            <div className="panel">
              <SheetSelect
                className="field"
                sheets={preview.sheets}
                sheet={settings.sheet ?? preview.sheet}
                onChange={(sheet) =>
                  change(!data ? { sheet } : sheet === data.source.sheet ? data.settings : settingsOfSheet(sheet))
                }
              />
              <LayoutFields
                found={found}
                chosen={settings.layout ?? {}}
                onChange={(layout) => change({ ...settings, layout })}
              />
              {openSheet && <NotationList data={openSheet} settings={settings} onChange={change} />}
            </div>
          </>
        ) : (
          <div className="empty">{!problem && <p className="waiting">Reading the first lines…</p>}</div>
        )}
      </div>
      <TaskBar task="open" />
      <footer className="run-bar" hidden={isBusy}>
        <div>
          {problem ? (
            <Message severity="refusal">{failureText(problem)}</Message>
          ) : (
            <p className="help">The file itself is never changed.</p>
          )}
          {failure && failure.columns.length > 0 && (columns || steps) && (
            <button className="link" onClick={() => void apply(withoutRules)}>
              Apply without the columns’ rules and steps
            </button>
          )}
        </div>
        <button onClick={() => dialog.current?.close()}>Cancel</button>
        <button className="primary" onClick={() => void apply(settings)}>
          {data ? 'Apply' : 'Open'}
        </button>
      </footer>
    </dialog>
  );
}
