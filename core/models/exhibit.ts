/** Tables and charts as plain data. A method says what to show; `report/` decides how it looks. */

export type CellFormat = 'text' | 'count' | 'number' | 'percent' | 'pValue';

interface Captioned {
  title: string;
  /** One plain sentence on what it shows. Also a chart's text alternative. */
  caption: string;
  /** Shown before the estimates, as the result's main picture or table. */
  leading?: boolean;
  /** Has a row or a mark per patient: shown in the window, never in a report. */
  patientLevel?: boolean;
}

export interface TableExhibit extends Captioned {
  kind: 'table';
  /** A `percent` cell holds a fraction. */
  columns: { heading: string; format: CellFormat }[];
  rows: (string | number | null)[][];
}

export interface Axis {
  title: string;
  format?: 'number' | 'count' | 'percent';
  domain?: [number, number];
}

export interface Series {
  /** Layers with the same name share a colour and an entry in the legend. */
  name: string;
  mark: 'line' | 'dashed line' | 'points' | 'line and points';
  /** `lower` and `upper` draw an interval around `y`; `panel` puts the point in a small multiple with its own y scale. */
  points: { x: number; y: number; lower?: number; upper?: number; panel?: string }[];
}

/** Anything on two numeric axes: traces, curves, scatters. */
export interface PlotExhibit extends Captioned {
  kind: 'plot';
  x: Axis;
  y: Axis;
  series: Series[];
  /** Reference lines. */
  rules?: { axis: 'x' | 'y'; value: number; label?: string }[];
}

export type Exhibit = TableExhibit | PlotExhibit;
