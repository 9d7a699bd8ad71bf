import { InvalidInputError } from '../../wrappers/common/errors';
import type { Output } from '../terminal/output';
import { installedReleases } from '../compilers/installed';
import { compilersFolder, PACKAGES, releasesOf, type Tool } from '../compilers/store/catalog';
import { install as installRelease } from '../compilers/store/install';

const TOOLS = Object.keys(PACKAGES) as Tool[];

export function list(output: Output, name: string | undefined): void {
    const tools = (name === undefined ? TOOLS : [parseTool(name)]).map((tool) => {
        const installed = installedReleases(process.cwd(), PACKAGES[tool]);
        return { tool, installed, available: releasesOf(PACKAGES[tool]).filter((each) => !installed.includes(each)) };
    });
    output.result({ folder: compilersFolder(), tools }, [
        ...tools.flatMap(({ tool, installed, available }) => [
            tool,
            `  installed: ${installed.join(' ') || 'none'}`,
            `  available: ${available.join(' ') || 'none'}`,
        ]),
        `Folder: ${compilersFolder()}`,
    ]);
}

export async function install(output: Output, name: string, given: string[]): Promise<void> {
    const tool = parseTool(name);
    const known = releasesOf(PACKAGES[tool]);
    const releases = given.flatMap((each) => (each === 'all' ? known : each.trim().replace(/^v/, '')));
    const unknown = releases.find((each) => !known.includes(each));
    if (unknown !== undefined) {
        throw new InvalidInputError(
            'release',
            `${unknown} is not one whose hash this package has. There are: ${known.join(' ')}`,
        );
    }
    for (const release of releases) {
        output.note(`Installing ${tool} ${release}…`);
        await installRelease(PACKAGES[tool], release);
    }
    output.result({ folder: compilersFolder(), tool, releases }, [
        `${compilersFolder()} has ${tool} ${releases.join(', ')}.`,
    ]);
}

function parseTool(text: string): Tool {
    const tool = TOOLS.find((each) => each === text.trim().toLowerCase());
    if (!tool) {
        throw new InvalidInputError('tool', `must be one of ${TOOLS.join(', ')}`);
    }
    return tool;
}
