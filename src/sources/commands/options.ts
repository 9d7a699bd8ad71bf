import { type Command, Option } from 'commander';
import { type RegistryOptions, withRegistryOption } from '../../registry/commands/options';
import { repeated } from '../../terminal/options';

export interface PlaceOptions extends RegistryOptions {
    sources?: string;
}

export interface StoreOptions {
    store?: string;
    kubo?: string;
    gateway?: string[];
}

export interface CompileOptions {
    compileTimeout?: string;
}

export function withPlaceOptions(command: Command): Command {
    const description = "the sources registry's address; if left out, that of --registry, or else the live one";
    return withRegistryOption(command).addOption(
        new Option('--sources <address>', description).env('SOURCES_REGISTRY'),
    );
}

export function withStoreOption(command: Command): Command {
    const description = 'where files are kept by their content ids; one under XDG_DATA_HOME if left out';
    return command.addOption(new Option('--store <folder>', description).env('SOURCES_STORE'));
}

export function withKuboOption(command: Command): Command {
    return command.option('--kubo <url>', "also pin the files through a Kubo node's RPC API, with any KUBO_TOKEN");
}

export function withGatewayOption(command: Command): Command {
    return command.option('--gateway <url>', 'an IPFS gateway or a `sources serve`; repeat it for each', repeated);
}

export function withCompileOption(command: Command): Command {
    return command.option('--compile-timeout <time>', 'for one compilation; 1m if left out');
}

export interface GradeOptions {
    allowMatchesOnly?: true;
}

export function withGradeOption(command: Command): Command {
    return command.option('--allow-matches-only', 'also take sources that give the code and may not show what it does');
}
