import { createHash } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { app } from 'electron';
import * as z from 'zod';
import { isStudyPath } from '../../core/study/study';
import type { RecentFile } from '../bridge';

const MOST_RECENT_FILES = 6;

const shape = z.object({
  recentPaths: z.array(z.string()).default([]),
  appearance: z.enum(['system', 'light', 'dark']).default('system'),
});

type Stored = z.infer<typeof shape>;

function idOf(path: string): string {
  return createHash('sha256').update(path).digest('hex');
}

/** What the app remembers between launches: the paths of recent files and the appearance. Never any data. */
export class Preferences {
  private readonly file = join(app.getPath('userData'), 'lacuna.json');
  private stored: Stored;

  constructor(private readonly onChange: () => void) {
    this.stored = this.read() ?? shape.parse({});
  }

  get appearance(): Stored['appearance'] {
    return this.stored.appearance;
  }

  get recentFiles(): RecentFile[] {
    return this.stored.recentPaths.map((path) => ({
      id: idOf(path),
      name: basename(path),
      folder: dirname(path),
      isStudy: isStudyPath(path),
    }));
  }

  recentPath(id: string): string | undefined {
    return this.stored.recentPaths.find((path) => idOf(path) === id);
  }

  remember(path: string): void {
    // Another window may have added to them.
    const others = (this.read() ?? this.stored).recentPaths.filter((other) => other !== path);
    // Each kind has its own places, so that looking through data files does not push the studies out.
    const forgotten = others.filter((other) => isStudyPath(other) === isStudyPath(path)).slice(MOST_RECENT_FILES - 1);
    this.change({ recentPaths: [path, ...others.filter((other) => !forgotten.includes(other))] });
  }

  change(changes: Partial<Stored>): void {
    this.stored = { ...this.stored, recentPaths: (this.read() ?? this.stored).recentPaths, ...changes };
    try {
      // A full disk must not leave the file empty.
      writeFileSync(`${this.file}.partial`, JSON.stringify(this.stored), { mode: 0o600 });
      renameSync(`${this.file}.partial`, this.file);
    } catch {
      // On a read-only profile the preferences last until the app closes.
    }
    this.onChange();
  }

  private read(): Stored | undefined {
    try {
      return shape.parse(JSON.parse(readFileSync(this.file, 'utf8')));
    } catch {
      return undefined;
    }
  }
}
