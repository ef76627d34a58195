import type { ReactNode } from 'react';

const PATHS = {
  close: 'M4 4l8 8M12 4l-8 8',
  tick: 'M3 8.5l3.2 3.2L13 4.5',
  search: 'M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM10.4 10.4L14 14',
  next: 'M3 8h10M9 4l4 4-4 4',
  refusal: 'M8 1.8a6.2 6.2 0 100 12.4A6.2 6.2 0 008 1.8zM8 4.8v3.9M8 11.1v.1',
  warning: 'M8 2.2l6.3 11.3H1.7zM8 6.6v3M8 11.5v.1',
  undo: 'M5.5 3L2.5 6l3 3M2.5 6h7a3.75 3.75 0 010 7.5H6',
  redo: 'M10.5 3l3 3-3 3M13.5 6h-7a3.75 3.75 0 000 7.5H10',
  file: 'M4 1.8h5.2l3.3 3.3v9.1H4zM9 2v3.3h3.3',
};

export function Icon({ name }: { name: keyof typeof PATHS }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

/** A table with one cell missing. */
export function Logo(): ReactNode {
  return (
    <svg className="logo" viewBox="0 0 22 22" aria-hidden="true">
      {Array.from({ length: 9 }, (_, cell) => (
        <rect
          key={cell}
          className={cell === 5 ? 'gap' : undefined}
          x={8 * (cell % 3)}
          y={8 * Math.floor(cell / 3)}
          width="6"
          height="6"
          rx="1.2"
        />
      ))}
    </svg>
  );
}
