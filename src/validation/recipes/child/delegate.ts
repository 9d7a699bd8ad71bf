import { encode, type Site, startMachine } from './machine';

/** The address whose code gets a call that the site's own does not answer, or `null`. */
export async function run({ site, selector = 'fedcba98' }: { site: Site; selector?: string }): Promise<string | null> {
    const call = await startMachine(site);
    return (await call(selector + encode(new Array<number>(32).fill(0)))).delegate;
}
