declare module 'qrcode-terminal' {
    export function generate(text: string, options: { small: boolean }, done: (code: string) => void): void;
}

declare module 'qrcode-terminal/vendor/QRCode' {
    export default class QrCode {
        /** A `size` of -1 takes the least that holds the text. */
        constructor(size: number, correction: number);
        modules: boolean[][];
        addData(text: string): void;
        make(): void;
    }
}
