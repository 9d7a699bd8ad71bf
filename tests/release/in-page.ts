// Some use of three entry points, whose results must not depend on where it runs.
import { Address, comment } from '@ton/core';
import { createRequest, formatRequest, keySigner, parseRequest, signRequest } from 'ton-verifier-registry';
import { fromMnemonic, tonSigner, tronSigner } from 'ton-verifier-registry/signer';
import { projectKey, ValidationRegistry } from 'ton-verifier-registry/validation';

export async function run({ phrase, validUntil }) {
    const ton = await fromMnemonic(phrase, '', 'ed25519');
    const tron = await fromMnemonic(`${'abandon '.repeat(11)}about`, "m/44'/195'/0'/0/0", 'secp256k1');
    const address = Address.parse(tonSigner.address(ton.publicKey, 'TON'));
    const request = createRequest({
        network: 'mainnet',
        registry: address,
        verifier: 'acme',
        sender: address,
        target: address,
        payload: comment('Привет'),
        validUntil,
    });
    const signed = await signRequest(parseRequest(formatRequest(request)), keySigner(ton.privateKey, 'mainnet'));
    const validations = ValidationRegistry.createFromConfig({ verifierRegistry: address });
    return {
        request: formatRequest(signed),
        tron: tronSigner.address(tron.publicKey, 'TRON'),
        project: validations.record('project', projectKey(address, 1n)).address.toString(),
    };
}
