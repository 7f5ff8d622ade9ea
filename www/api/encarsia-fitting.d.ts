// The part of encarsia.d.ts that is about tables of counts.
import type { Setup } from "./encarsia.js";

export interface TableSource {
  /** A table's text, or the bytes of a text file or an .xlsx workbook. */
  data: string | Uint8Array;
  /** Needed only where no number shows it, as in a column of 1,234 and 2,345. */
  decimal?: "point" | "comma";
}

export interface TableColumn {
  name: string;
  /** NaN where missing. Dates count the intervals between censuses, or are years. */
  values: Float64Array;
  /** The cells of a column of words. */
  labels: string[] | null;
  /** Why a fit would refuse this column, if one of its cells could not be read. */
  fault: string | null;
}

/** `notes` say what was passed over or assumed. */
export function table(request: TableSource): { columns: TableColumn[]; notes: string[] };

export interface FitOptions extends TableSource {
  /** Each variable's column: unless given, the one of its name. Null if it was never counted. */
  columns?: Readonly<Record<string, string | null>>;
  /** The column of times, and that which names replicates. Both are found unless given. */
  time?: string | null;
  replicates?: string | null;
  /** The time that one generation takes: 1 for times that are whole numbers, unless given. */
  step?: number;
  /** Parameters, and variables whose start is fitted: all parameters unless given. */
  free?: readonly string[];
  /** "process" unless given. The others begin at `start` if there is one, else at the first row. */
  error?: "process" | "observation" | "both";
  /** The scale on which errors are normal: "log" unless given. */
  scale?: "log" | "linear" | "sqrt";
  /** Between variables: "separate" unless given. */
  variance?: "separate" | "shared";
  /** The number of bootstrap fits: 0 unless given. */
  bootstrap?: number;
}

/** What a model does in the long run. "circle" is a closed curve or a torus. */
export type Destiny =
  "settle" | "cycle" | "circle" | "chaos" | "dieOut" | "grow" | "stop" | "undecided";

export interface Fit {
  /** All parameters, those that were not fitted too. */
  params: Record<string, number>;
  /** The state at the first row that was used. */
  start: number[];
  /**
   * For each free parameter, and each free start unless there are replicates. With one variance they
   * are those of R's nls. Infinity where the counts do not determine the value.
   */
  standardErrors: Record<string, number>;
  /** 95%, from the profile likelihood. An end that the counts do not set is infinite, or the bound 0. */
  intervals: Record<string, [number, number]>;
  /** A value that is "undetermined" is one of many that fit as well, and no estimate. */
  standings: Record<string, "bounded" | "open" | "at-zero" | "undetermined">;
  /** Values `x`, and the rise `y` of −2 log L at each. */
  profiles: Record<string, { x: Float64Array; y: Float64Array }>;
  /** By variable, the standard deviations on the scale. 0 where there is no such error. */
  sigma: { process: number[]; observation: number[] };
  /** Of the errors on the scale, without weights. */
  sumOfSquares: number;
  /** Of the data as given, so with the scale's Jacobian. */
  logLikelihood: number;
  aic: number;
  /** The counts that were compared with the model. AIC compares only fits of the same ones. */
  observations: number;
  /** The parameters, starts and variances that AIC counts. */
  estimated: number;
  /** Reasons to doubt the fit. */
  warnings: string[];
  /** What was passed over or assumed. */
  notes: string[];
  /** By variable. */
  columns: (string | null)[];
  /** One for each replicate, by variable and generation. Residuals are in standard deviations. */
  series: {
    name: string;
    times: Float64Array;
    predicted: Float64Array[];
    residuals: Float64Array[];
  }[];
  bootstrap: {
    params: Record<string, Float64Array>;
    fates: Destiny[];
    shares: Record<Destiny, number>;
  } | null;
}

/** Maximum likelihood, with no guess needed. Values in `params` are one more place to search from. */
export function fit(request: Setup & FitOptions): Fit;
