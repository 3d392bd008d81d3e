// The columns that hold a figure's error, which the user may keep in another form than the one handed on.

const ERROR = /^(.+)_(se|cv|variance|logsd)$/;

type Convert = (error: number, figure: number) => number;

const FORMS: Record<string, [toSe: Convert, fromSe: Convert]> = {
  se: [(se) => se, (se) => se],
  cv: [(cv, figure) => cv * figure, (se, figure) => se / figure],
  variance: [Math.sqrt, (se) => se ** 2],
  logsd: [
    (sd, figure) => figure * Math.sqrt(Math.expm1(sd ** 2)),
    (se, figure) => Math.sqrt(Math.log1p((se / figure) ** 2)),
  ],
};

/** The name of the figure whose error this column is. */
export function ownerOf(name: string): string | undefined {
  return ERROR.exec(name)?.[1];
}

/** An error of the column named `from`, as the column named `to` would hold it. */
export function converted(error: string, figure: string, from: string, to: string): string {
  const [given, wanted] = [from, to].map((name) => FORMS[ERROR.exec(name)?.[2] ?? ""]);
  if (!error || !given || !wanted || given === wanted) return error;
  const value = wanted[1](given[0](Number(error), Number(figure)), Number(figure));
  // The arithmetic's last digits must not pass for a change.
  return Number.isFinite(value) ? String(Number(value.toPrecision(10))) : "";
}
