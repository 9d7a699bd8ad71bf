/** `verified`: the text shows what the code does. `matches only`: the files give the hash, and no more is known. */
export type SourcesGrade = 'verified' | 'matches only';

export interface Place {
    file: string;
    line: number;
}

/** A reason why the text may not show what the code does, and what an honest author can change. */
export interface Finding extends Place {
    reason: string;
}

export interface AsmFunction extends Place {
    name: string;
}

export interface Examination {
    findings: Finding[];
    /** The project's own. Plain instructions can still do anything, so a reader must look at each. */
    asm: AsmFunction[];
}

export function gradeOf({ findings }: Pick<Examination, 'findings'>): SourcesGrade {
    return findings.length === 0 ? 'verified' : 'matches only';
}

export function findingLine({ file, line, reason }: Finding): string {
    return `${file}:${line}: ${reason}`;
}

const MAX_FINDINGS_SAID = 10;

/** What to tell an author whose sources give the code, and have findings. */
export function whyMatchesOnly(findings: Finding[]): string {
    const more = findings.length - MAX_FINDINGS_SAID;
    return [
        'The sources give the code, but may not show what it does, so their grade is "matches only":',
        ...findings.slice(0, MAX_FINDINGS_SAID).map((finding) => `  ${findingLine(finding)}`),
        ...(more > 0 ? [`  and ${more} more`] : []),
    ].join('\n');
}
