// Code that is kept as data shows in no text. This finds it where it is plain, and follows no value through a variable.
import type { Instruction } from './opcodes';
import type { Procedures } from './program';

const MAKES_CODE = /^(BLESS|RUNVM|(DICT[IU]|PFXDICT)GET(JMP|EXEC))/;
const CONSTANT = /^(PUSHREF(SLICE)?|PUSHSLICE\w*|SLICE|DICTPUSHCONST|STSLICECONST|STREF2?CONST)$/;
/** These only move a constant, or repack it. */
const PASSES_ON =
    /^(CTOS|NEWC|ENDC|BTOS|STSLICER?|NOP|SWAP2?|-?ROT|DUP|OVER|TUCK|NIP|PUSHINT|XC\w+|PU\d?XC\w*|PUSH\d?|POP)$/;

export function makesCode({ name }: Instruction): boolean {
    return MAKES_CODE.test(name);
}

/** Whether a constant goes straight to an instruction that runs it, or makes it the contract's code. */
export function runsConstant(instructions: Instruction[], procedures: Procedures): boolean {
    let isConstant = false;
    for (const instruction of instructions) {
        const { name, operands } = instruction;
        const called = name.endsWith('CALLDICT') ? procedures.get(operands.join()) : undefined;
        if (isConstant && (takesCode(instruction) || takesCode(called?.find(isWork)))) {
            return true;
        }
        isConstant = givesConstant(called?.findLast(isWork) ?? instruction) || (isConstant && !isWork(instruction));
    }
    return false;
}

/** For a body that is short, and has no honest reason to hold both. */
export function hasConstantAndRuns(instructions: Instruction[]): boolean {
    return instructions.some(givesConstant) && instructions.some(takesCode);
}

/** An empty cell hides nothing, and a contract that has done its job may take it for its code. */
function givesConstant({ name, operands }: Instruction): boolean {
    return CONSTANT.test(name) && operands.join() !== '<b b>';
}

function takesCode(instruction?: Instruction): boolean {
    return instruction !== undefined && (makesCode(instruction) || instruction.name === 'SETCODE');
}

function isWork({ name }: Instruction): boolean {
    return !PASSES_ON.test(name);
}
