import { readFileSync } from 'node:fs';
import { parseTime } from '../../../src/input/time';
import { parseProjectFile } from '../../../src/validation/model/project-file';
import { sha256 } from '../../support/keys';

const text = readFileSync('tests/fixtures/project-v1.json', 'utf8');

function parseEdited(edit) {
    const project = JSON.parse(text);
    const [verifier] = project.proofVerifiers;
    edit({ project, verifier, deployment: verifier.deployments[0] });
    return parseProjectFile(JSON.stringify(project));
}

test('reads version 1, and gives the same deployment for good', () => {
    const { id, profile, proofVerifiers } = parseProjectFile(text);
    expect(id).toBe(BigInt(`0x${sha256('mixer').toString('hex')}`));
    expect(profile).toMatchObject({ title: 'Café Mixer', team: 'Zoë and Søren', website: '' });
    expect(proofVerifiers[0].deployments).toMatchObject([
        {
            deployedAt: Date.UTC(2026, 2, 5) / 1000,
            explorer: '',
            artifacts: [{ name: 'stdlib.fc' }, { name: 'verifier.fc' }],
            instructions:
                '{"version":1,"steps":["Compile the sources."],"recipe":{"kind":"func","func":"0.4.6","targets":["stdlib.fc","verifier.fc"]}}',
        },
    ]);
});

test('how a file is saved, spaced or ordered changes nothing', () => {
    const reversed = (object) => Object.fromEntries(Object.entries(object).reverse());
    const respelled = parseEdited(({ project, deployment }) => {
        project.title = ` ${project.title.normalize('NFD')} `;
        project.description = project.description.replace('\n', '\r\n');
        project.id = 'Mixer';
        deployment.artifacts.reverse();
        deployment.codeHash = `0x${deployment.codeHash.toUpperCase()}`;
        deployment.deployedAt = '2026-03-05 02:00+02:00';
        deployment.instructions = reversed({
            ...deployment.instructions,
            recipe: reversed(deployment.instructions.recipe),
        });
    });
    expect(respelled).toEqual(parseProjectFile(text));
    expect(parseProjectFile(Buffer.from(`\uFEFF${text}`, 'utf16le'))).toEqual(parseProjectFile(text));
});

const at = 'proofVerifiers[0].deployments[0]';

test.each([
    ['version: is 2, from a newer release', ({ project }) => (project.version = 2)],
    ['id: is missing', ({ project }) => delete project.id],
    ['id: must be letters', ({ project }) => (project.id = 'mixer.')],
    ['title: must be 1 to 64 bytes in UTF-8, and is 66', ({ project }) => (project.title = 'é'.repeat(33))],
    ['title: has a control or invisible character', ({ project }) => (project.title = 'Mi\u200bxer')],
    ['website: must be a URL that starts with http', ({ project }) => (project.website = 'javascript:alert(1)')],
    ['project: has the unknown field "name"', ({ project }) => (project.name = 'Mixer')],
    ['proofVerifiers[1]: has the same name', ({ project, verifier }) => project.proofVerifiers.push(verifier)],
    ['needsTrustedSetup: must be true or false', ({ verifier }) => (verifier.needsTrustedSetup = 'yes')],
    [
        'deployments[1]: has the same chain and address',
        ({ verifier, deployment }) => verifier.deployments.push(deployment),
    ],
    [`${at}.chain: must be a CAIP-2 id`, ({ deployment }) => (deployment.chain = 'ethereum')],
    [`${at}.address: must be 0x and 40 hex digits`, ({ deployment }) => (deployment.chain = 'eip155:1')],
    [`${at}.address: must be a TON address`, ({ deployment }) => (deployment.address = '0x12')],
    [`${at}.codeHash: must be 32 bytes`, ({ deployment }) => (deployment.codeHash = 'abcd')],
    [`${at}.artifacts[0].url: must be a URL`, ({ deployment }) => (deployment.artifacts[0].url = 'file:///a.fc')],
    [`${at}.artifacts: must list "stdlib.fc"`, ({ deployment }) => deployment.artifacts.pop()],
    [
        `${at}.instructions.recipe.func: must be one exact`,
        ({ deployment }) => (deployment.instructions.recipe.func = '^0.4'),
    ],
])('refuses with "%s"', (message, edit) => {
    expect(() => parseEdited(edit)).toThrow(message);
});

test('a time is an ISO date, a time with its zone, or Unix seconds', () => {
    const forms = ['2026-03-05T14:30:00Z', '2026-03-05 14:30 z', '2026-03-05T16:30:00.250+0200', 1772721000];
    expect(forms.map((form) => parseTime('at', form))).toEqual(forms.map(() => Date.UTC(2026, 2, 5, 14, 30) / 1000));
    expect(() => parseTime('at', '2026-03-05T14:30')).toThrow('has no time zone');
    for (const wrong of ['05/03/2026', '2026-02-30', '2026-13-01', 20260305, 1772721000000, '1969-12-31', undefined]) {
        expect(() => parseTime('at', wrong)).toThrow('at: must be a date');
    }
});
