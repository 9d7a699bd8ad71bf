import type { Artifact } from '../../../../wrappers/validation/types';
import { formatAddress } from '../../../input/address';
import { formatKey, toHex } from '../../../input/bytes';
import { type Html, html } from '../../../web/html';
import { cards, claim, code, outsideLink, quotation } from '../../../web/parts';
import { readInstructions } from '../../model/instructions';
import { runsOnEvm } from '../../model/recipe';
import type { Deployment } from '../../reader/records';
import type { Call } from '../visit';

export function checkYourselfSection(call: Call, { key, profile }: Deployment): Html {
    const instructions = readInstructions(profile.instructions);
    return html`<h2>Check it yourself</h2>
        ${
            instructions?.recipe
                ? html`<p>
                          This command downloads the project’s files and checks the contract against them.
                          ${runsOnEvm(instructions.recipe) && html`First set ${code('EVM_RPC_URL')} to a node of its chain that you trust.`}
                      </p>
                      <pre>${checkCommand(call, key)}</pre>`
                : html`<p>This listing has no recipe that a tool can run, so the check is done by hand.</p>`
        }
        <h3>The project’s steps</h3>
        <p class="quiet">Whoever made the listing wrote these. Do not run anything that you do not understand.</p>
        ${
            instructions
                ? html`<ol>
                      ${instructions.steps.map((step) => html`<li><p>${claim(step)}</p></li>`)}
                  </ol>`
                : html`<p>They are not in the registry’s format, and are shown as written.</p>
                      ${quotation(profile.instructions)}`
        }
        <h3>The project’s files</h3>
        ${cards(profile.artifacts.map(artifactCard), 'None are listed.')}`;
}

/** It is made of hashes and addresses alone, so nothing that a project wrote reaches a shell. */
function checkCommand({ site: { network, root } }: Call, key: bigint): string {
    return `verifier-registry validation check ${formatKey(key)} --network ${network} --root ${formatAddress(root, network)}`;
}

function artifactCard({ name, url, sha256 }: Artifact): Html {
    return html`<li>
        <strong>${claim(name)}</strong>
        <p class="quiet">${outsideLink(url)}</p>
        <p class="quiet">SHA-256 ${code(toHex(sha256))}</p>
    </li>`;
}
