// Importing this makes `toEqual` compare cells by hash and addresses by value.
import { Address, Cell } from '@ton/core';

expect.addEqualityTesters([
    (a, b) => (a instanceof Cell && b instanceof Cell ? a.equals(b) : undefined),
    (a, b) => (a instanceof Address && b instanceof Address ? a.equals(b) : undefined),
]);
