// Edits to a table's cells. Each gives a new table of tab-separated text.
import type { TableInput } from "./analysis.ts";

/** Row and column count from 0. */
export type Place = [row: number, column: number];

/** The lines of tables made here, which are shown as typed so that the reader's tidying never moves the caret. */
const edited = new WeakMap<TableInput, Grid>();

export class Grid {
  constructor(private readonly lines: readonly string[]) {}

  static of(table: TableInput): Grid | undefined {
    return edited.get(table);
  }

  get height(): number {
    return this.lines.length;
  }

  cells(row: number): string[] {
    return (this.lines[row] ?? "").split("\t").map(unquoted);
  }

  allCells(): string[][] {
    return this.lines.map((_, row) => this.cells(row));
  }

  toTable(): TableInput {
    const table = { data: this.lines.join("\n") };
    edited.set(table, this);
    return table;
  }

  /** Writes a block of cells with its top left corner at `place`, growing the grid to fit. */
  write([top, left]: Place, block: string[][]): Grid {
    const lines = [...this.lines];
    block.forEach((values, down) => {
      const cells = this.cells(top + down);
      values.forEach((value, across) => (cells[left + across] = value));
      lines[top + down] = toLine(cells);
    });
    return new Grid(Array.from(lines, (line) => line ?? ""));
  }

  insertRow(row: number, width: number): Grid {
    return new Grid(this.lines.toSpliced(row, 0, "\t".repeat(Math.max(width - 1, 0))));
  }

  deleteRow(row: number): Grid {
    return new Grid(this.lines.toSpliced(row, 1));
  }

  /** Moves the rest of the row to the right, for a row whose empty cells were lost. */
  insertCell([row, column]: Place): Grid {
    return new Grid(this.lines.with(row, toLine(this.cells(row).toSpliced(column, 0, ""))));
  }

  deleteCell([row, column]: Place): Grid {
    return new Grid(this.lines.with(row, toLine([...this.cells(row).toSpliced(column, 1), ""])));
  }
}

function toLine(cells: (string | undefined)[]): string {
  const quoted = (cell = ""): string => (cell.trimStart().startsWith('"') ? `"${cell.replaceAll('"', '""')}"` : cell);
  return Array.from(cells, (cell) => quoted(cell?.replace(/[\t\r\n]/g, " "))).join("\t");
}

function unquoted(cell: string): string {
  return /^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}
