export type TableCell = string | number | undefined;

/** A Markdown table, aligned as Prettier would, so that it can go into the docs as it is. */
export function table(header: string[], rows: TableCell[][]): string {
    const lines = [header, ...rows].map((row) => row.map((cell) => cell?.toLocaleString('en-US') ?? ''));
    const widths = header.map((_, column) => Math.max(3, ...lines.map((line) => line[column]?.length ?? 0)));
    const rule = widths.map((width, column) => (column === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
    const pad = (cell: string, column: number) =>
        column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0);
    return lines
        .toSpliced(1, 0, rule)
        .map((line) => `| ${line.map(pad).join(' | ')} |`)
        .join('\n');
}

export function ratio(value: number, base: number | undefined): string | undefined {
    return base === undefined ? undefined : (value / base).toFixed(2);
}
