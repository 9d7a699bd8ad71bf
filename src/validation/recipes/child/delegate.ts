import { encode, type Site, startMachine } from './machine';

/** The addresses whose code gets a call that the site's own does not answer. */
export async function run({ site, selector = 'fedcba98' }: { site: Site; selector?: string }): Promise<string[]> {
    const call = await startMachine(site);
    return (await call(selector + encode(new Array<number>(32).fill(0)))).delegates;
}
