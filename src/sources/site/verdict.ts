// The top of a contract's page: what the site found by compiling the files itself.
import type { Place } from '../../compilers/examine/grade';
import { type Content, type Html, html } from '../../web/html';
import { claim, code } from '../../web/parts';
import { count } from '../../web/words';
import type { Check } from '../compile/check';
import type { Voucher } from '../reader/reader';

const VERDICTS = {
    verified: {
        title: 'Sources verified',
        tone: 'good',
        meaning: 'This site compiled them to the same code, and found nothing that hides what they do.',
    },
    'matches only': {
        title: 'Sources match only',
        tone: 'mixed',
        meaning: 'They give the code’s hash, but the text may not show what the code does. Do not rely on it.',
    },
    mismatch: { title: 'Sources do not match', tone: 'bad', meaning: 'On this site they compile to other code.' },
    unchecked: {
        title: 'Sources not checked',
        tone: 'plain',
        meaning: 'This site has not compiled them, so the text may not show what the code does.',
    },
};

export function verdictOf(
    { voucher, check }: { voucher: Voucher; check: Check },
    isOurs: boolean,
): { title: string; verdict: Html } {
    const found = VERDICTS[check.grade ?? (check.outcome === 'mismatch' ? 'mismatch' : 'unchecked')];
    const { title, tone, meaning } =
        found === VERDICTS.verified && !isOurs ? { ...found, title: 'Sources claimed', tone: 'plain' } : found;
    const verdict = html`<section class="verdict ${tone}">
        <h1>${title}</h1>
        <p class="lead">
            ${claim(voucher.name)} vouches that the files below compile to this contract’s code. ${meaning}
        </p>
        ${!check.grade && html`<p>${check.detail}</p>`}
        <p>
            ${!isOurs && 'This site does not speak for that verifier, and anyone can be one.'} It does not mean that the
            contract is safe${check.asm.length > 0 && ', and nobody has checked what its own asm functions do'}.
        </p>
    </section>`;
    return { title, verdict };
}

export function examinationOf(
    { grade, findings, asm }: Pick<Check, 'grade' | 'findings' | 'asm'>,
    linkTo: (place: Place) => Html,
    hasDisassembly = true,
): Content {
    const list = (items: Html[]) =>
        html`<ul>
            ${items}
        </ul>`;
    const found =
        findings.length > 0 &&
        html`<h2 id="findings">${count(findings.length, 'finding')}</h2>
            ${list(findings.map((finding) => html`<li>${linkTo(finding)}: <bdi>${finding.reason}</bdi>.</li>`))}`;
    const own =
        asm.length > 0
            ? html`<p>
                      Plain instructions can do anything, whatever their function is called. Read each of
                      these${hasDisassembly && html`, and compare <a href="#disassembly">the disassembly</a>`}.
                  </p>
                  ${list(asm.map((each) => html`<li>${code(each.name)} at ${linkTo(each)}</li>`))}`
            : html`<p>None was found beyond the standard library’s.</p>`;
    return (
        grade &&
        html`${found}
            <h2 id="asm">The project’s own asm functions</h2>
            ${own}`
    );
}
