import type { Estimate, ModelDescription } from './findings';

/** Tables and charts as plain data. A method says what to show; `report/` decides how it looks. */

export type CellFormat = 'text' | 'count' | 'number' | 'percent' | 'pValue';

interface Captioned {
  title: string;
  /** One plain sentence on what it shows. Also a chart's text alternative. */
  caption: string;
  /** Shown before the estimates, as the result's main picture or table. */
  leading?: boolean;
  /** Checks the fit more than it tells the result, so a report puts it in its supplement. */
  diagnostic?: boolean;
  /** Has a row or a mark per patient: shown in the window, never in a report. */
  patientLevel?: boolean;
  /** Of a chart: no mark is a count or a share of patients. Any other is withheld from a report that hides small counts. */
  countFree?: boolean;
}

export interface TableExhibit extends Captioned {
  kind: 'table';
  /** A `percent` cell holds a fraction. */
  columns: { heading: string; format: CellFormat }[];
  rows: (string | number | null)[][];
}

export interface Axis {
  title: string;
  /** A `ratio` is positive, and drawn on a log scale. */
  format?: 'number' | 'count' | 'percent' | 'ratio';
  domain?: [number, number];
}

/** Bars rise from zero and are as wide as the points are apart, as in a histogram. */
export interface Series {
  /** Layers with the same name share a colour and an entry in the legend. */
  name: string;
  mark: 'line' | 'dashed line' | 'points' | 'line and points' | 'bars';
  /** `lower` and `upper` draw an interval around `y`; `panel` puts the point in a small multiple with its own y scale. */
  points: { x: number; y: number; lower?: number; upper?: number; panel?: string }[];
}

/** Anything on two numeric axes: traces, curves, scatters. */
export interface PlotExhibit extends Captioned {
  kind: 'plot';
  /** Follows a fit as it goes on, so it is a diagnostic of convergence. */
  trace?: boolean;
  /** Follows the estimates over a range of departures from the assumption, as a tipping point does. */
  sensitivity?: boolean;
  x: Axis;
  y: Axis;
  series: Series[];
  /** Reference lines. */
  rules?: { axis: 'x' | 'y'; value: number; label?: string }[];
}

/** A grid of shaded cells with their values written in. Best with up to about 12 columns. */
export interface HeatMapExhibit extends Captioned {
  kind: 'heat map';
  /** `missing` and `share` shade fractions from 0 to 1; `signed` shades either side of zero. */
  shading: 'missing' | 'share' | 'signed';
  columns: string[];
  /** `text` replaces the value as it would be written. */
  rows: { label: string; cells: { value: number | null; text?: string }[] }[];
}

/** A labelled row per item on one numeric axis: dots, intervals or box plots. */
export interface RangesExhibit extends Captioned {
  kind: 'ranges';
  x: Axis;
  rows: {
    label: string;
    value: number;
    whiskers?: [number, number];
    box?: [number, number];
    /** Drawn in grey, behind the rows that matter. */
    muted?: boolean;
  }[];
  /** Reference lines. */
  rules?: number[];
}

/** The same coefficients from several fits: a forest plot and its table. */
export interface FitsExhibit extends Captioned {
  kind: 'fits';
  model: ModelDescription;
  terms: { label: string; fits: { label: string; main: boolean; estimate: Estimate }[] }[];
}

export type Exhibit = FitsExhibit | TableExhibit | PlotExhibit | HeatMapExhibit | RangesExhibit;
