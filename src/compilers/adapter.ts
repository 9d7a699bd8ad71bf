// What the adapters of TON's languages have in common.
import type { Cell } from '@ton/core';

/** `release` is an npm version of the compiler's package. Paths name the sources. */
export type Build =
    | { language: 'func'; release: string; targets: string[]; optimizationLevel?: number }
    | {
          language: 'tolk';
          release: string;
          entrypoint: string;
          optimizationLevel?: number;
          importMappings?: Record<string, string>;
      }
    | { language: 'tact'; release: string; entrypoint: string; contract?: string; options?: object };

export interface Source {
    filename: string;
    content: string;
}

/** An installed compiler. */
export interface Tools {
    folder: string;
    /** Of the package that drives it, if that is another. */
    driver?: string;
    /** Its npm version. */
    release: string;
    /** Set if that is not the one asked for: why a different result then shows nothing, and what to install. */
    ifDifferent?: string;
}

/** What a compiler shows of its work. */
export interface Emitted {
    /** The names of the sources that it read. */
    used: string[];
    /** What it gave the assembler. Tact builds every contract in the sources, and one may hold another's code. */
    fift: string[];
    /** What Tact gave to FunC. */
    func?: string[];
}

export interface Output extends Emitted {
    code: Cell;
    /** From Tact alone, which builds every contract in the sources. */
    results?: TactResult[];
}

/** The fields of a contract's `.pkg` file that are not its input. `code` is a BoC in base64. */
export interface TactResult {
    name: string;
    code: string;
    abi: string;
    init: unknown;
}

export interface Adapter<Own extends Build = Build> {
    /** Loads nothing. Throws an error that has the command to install what is missing. */
    find(release: string, project: string): Tools;
    /** The folders of the package in which a release may have the library files that a project can leave unimported. */
    libraryFolders: string[];
    /** Call it in a child process. The compiler has no file system, so `sources` are all that it can include. */
    compile(tools: Tools, build: Own, sources: Source[]): Promise<Output | { error: string }>;
}
