import type { SourceRecord } from '../../../wrappers/SourceItem';
import type { SourcesGrade } from '../../compilers/examine/grade';
import { HttpError } from '../../web/http';
import type { Lookups } from './lookups';
import type { Workshop } from './workshop';

/** What the site's own verifier has published. */
export class Standings {
    constructor(
        private readonly lookups: Lookups,
        private readonly workshop: Workshop,
        private readonly verifierId?: bigint,
    ) {}

    async recordOf(codeHash: Buffer): Promise<SourceRecord | undefined> {
        const { vouchers } = await this.lookups.find(codeHash, this.verifierId);
        return vouchers.find(({ standing }) => standing !== 'replaced');
    }

    /** As `of`, but it throws if no payment could ever publish for this code. */
    async beforePayment(codeHash: Buffer): ReturnType<Standings['of']> {
        const { vouchers } = await this.lookups.find(codeHash, this.verifierId);
        if (vouchers.some(({ standing }) => standing !== 'registered')) {
            const problem = "An earlier holder of the verifier's name published sources for this code, and they stay";
            throw new HttpError(409, 'not_replaced', problem);
        }
        return this.of(codeHash);
    }

    /** The grade is `null` if the files could not be compiled to the code here. */
    async of(codeHash: Buffer): Promise<{ record: SourceRecord; grade: SourcesGrade | null } | undefined> {
        const record = await this.recordOf(codeHash);
        return record && { record, grade: (await this.workshop.check(record)).grade };
    }
}
