import { useEffect, useState, type ReactNode } from 'react';
import { openDropped } from '../state/data';

/** Lets a file be dropped anywhere on the window. */
export function DropTarget(): ReactNode {
  const [isOver, setIsOver] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    const onFiles = (
      type: 'dragover' | 'dragleave' | 'drop',
      act: (event: DragEvent, files: FileList) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        act(event, event.dataTransfer.files);
      };
      window.addEventListener(type, listener, { signal: listening.signal });
    };
    onFiles('dragover', () => setIsOver(true));
    onFiles('dragleave', ({ relatedTarget }) => setIsOver(relatedTarget !== null));
    onFiles('drop', (_, files) => {
      setIsOver(false);
      void openDropped(files);
    });
    return () => listening.abort();
  }, []);

  return isOver && <div className="drop-target">Drop the file to open it</div>;
}
