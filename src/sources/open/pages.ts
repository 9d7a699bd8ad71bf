import type { Address } from '@ton/core';
import { formatTon } from '../../chain/outcome/outcome';
import { LANGUAGE_NAMES } from '../../compilers/languages';
import { formatAddress, formatWalletAddress } from '../../input/address';
import { toHex } from '../../input/bytes';
import type { Network } from '../../input/network';
import type { Page } from '../../registry/site/pages';
import { type Content, type Html, html } from '../../web/html';
import { code, facts, moment } from '../../web/parts';
import { qrCode } from '../../web/qr-code';
import { compilerName, filenamesOf } from '../model/manifest';
import { withReadableCopies } from '../model/tact-package';
import type { SiteFacts } from '../site/pages';
import { examinationOf } from '../site/verdict';
import type { Accepted } from '../site/verifications';
import { GRACE_SECONDS, type Order } from './orders';

export interface Terms {
    network: Network;
    wallet: Address;
    price: bigint;
}

export const UPLOAD_STYLE = `
.upload { display: grid; margin-top: 1.25rem; }
.upload label { margin-top: .5rem; }
.upload p { margin: 0; }
.upload button { margin-top: 1rem; }
.upload [type="file"] { width: 100%; padding: 1.5rem .9rem; border-style: dashed; }
select { min-height: 2.75rem; padding: 0 .9rem; border: 1px solid var(--quiet); border-radius: .5rem; background: var(--card); color: inherit; font: inherit; }
`;

export function formPage({ compilers }: SiteFacts, { price, network }: Terms): Page {
    const choices = Object.entries(compilers()).flatMap(([language, releases]) =>
        releases.map(
            (release) =>
                html`<option value="${language} ${release}">${LANGUAGE_NAMES[language as 'func']} ${release}</option>`,
        ),
    );
    const field = (name: string, label: string, hint: string) =>
        html`<label for="${name}">${label}</label>
            <input id="${name}" name="${name}" aria-describedby="${name}-hint" autocomplete="off" spellcheck="false" />
            <p id="${name}-hint" class="quiet">${hint}</p>`;
    const body = html`<h1>Publish sources</h1>
        <p class="lead">
            You see the result first. To publish it then costs ${formatTon(price)} on ${network}, from your own wallet.
        </p>
        <form class="upload" action="/upload" method="post" enctype="multipart/form-data">
            <label for="files">Drop the files here</label>
            <input id="files" name="files" type="file" multiple />
            <label for="folder">Or choose their folder</label>
            <input id="folder" name="files" type="file" webkitdirectory />
            <p class="quiet">Up to 4 MiB. For Tact with options, give the .pkg file from its build folder.</p>
            <label for="compiler">Compiler</label>
            <select id="compiler" name="compiler">
                ${choices}
            </select>
            ${field('target', 'Deployed contract', 'Its address or code hash, to compare with. It may be left out.')}
            ${field('entry', 'Entry file', 'Needed if it is unclear. FunC may have several, in order, with commas.')}
            ${field('contract', 'Tact contract', 'Needed if the files have several, and none is deployed.')}
            <button>Compile</button>
        </form>`;
    return { title: 'Publish sources', body };
}

export function refusedPage(title: string, message: string): Page {
    const body = html`<section class="verdict bad"><h1>${title}</h1></section>
        ${linesOf(message)}
        <p>Go back to change something, or <a href="/upload">start again</a>.</p>`;
    return { title, body };
}

export function publishedPage(codeHash: Buffer): Page {
    const body = html`<h1>Already published</h1>
        <p>
            This site’s verifier has <a href="/${toHex(codeHash)}">sources for this code</a>, and these would not
            replace them. There is nothing to pay.
        </p>`;
    return { title: 'Already published', body };
}

/** It is never green, since nothing is published yet. */
export function orderPage(order: Order, terms: Terms, couldLook: boolean): Page {
    const { attempt, accepted } = order;
    const again = html`<p><a href="/upload/${order.id}">Check again</a></p>`;
    const problem = typeof attempt?.outcome === 'object' && attempt.outcome.problem;
    const [title, state] = !attempt
        ? ['Ready to publish', paymentOf(order, terms, couldLook)]
        : problem
          ? [
                'Paid, and not yet published',
                [linesOf(problem), html`<p>Do not pay again. It is tried every minute.</p>`],
            ]
          : ['Paid', html`<p>The verifier’s servers are compiling the files.</p>`];
    const body = html`<h1>${title}</h1>
        ${resultOf(accepted, terms.network)} ${state} ${again}
        ${examinationOf({ ...accepted, grade: accepted.submission.grade }, ({ file, line }) => html`<bdi>${file}</bdi>:${line}`, false)}`;
    return { title, body };
}

function resultOf({ submission: { bundle, codeHash, grade, address } }: Accepted, network: Network): Html {
    return facts({
        Grade: `${grade}, by this site’s own compiler. That does not mean that the contract is safe`,
        'Code hash': code(toHex(codeHash)),
        'Deployed at': address ? code(formatAddress(address, network)) : 'No account was compared',
        Compiler: compilerName({ ...bundle, version: bundle.npmVersion ?? bundle.version }),
        'To be made public': filenamesOf(withReadableCopies(bundle).files).map(
            (name, index) => html`${index > 0 && ', '}<bdi>${name}</bdi>`,
        ),
    });
}

function paymentOf({ comment, until }: Order, { network, wallet, price }: Terms, couldLook: boolean): Html {
    const to = formatWalletAddress(wallet, network);
    const query = new URLSearchParams({ amount: String(price), text: comment, exp: String(until - GRACE_SECONDS) });
    const link = `ton://transfer/${to}?${query.toString()}`;
    return html`<h2>Pay ${formatTon(price)} on ${network}</h2>
        ${!couldLook && html`<p class="notice">The chain could not be read just now. If you have paid, do not pay again.</p>`}
        <p>
            <a href="${link}">Open your wallet</a>, or scan the code with it, before ${moment(until - GRACE_SECONDS)}.
        </p>
        ${qrCode(link, 'QR code of the payment')} ${facts({ To: code(to), Comment: code(comment) })}
        <p>Pay once. The files are published when the payment arrives, even if you close this page.</p>`;
}

function linesOf(message: string): Content {
    return html`<pre>${message.split('\n').map((line, index) => html`${index > 0 && html`<br />`}${line}`)}</pre>`;
}
