/** The warning for a variable or an option that is set and changes nothing. */
export function noEffect(name: string, reason: string): string {
    return `Warning: ${name} has no effect, because ${reason}.`;
}

/** That warning for each of these that is set, by name. */
export function unusedSettings(settings: Record<string, unknown>, reason: string): string[] {
    return Object.entries(settings).flatMap(([name, value]) => (value ? [noEffect(name, reason)] : []));
}
