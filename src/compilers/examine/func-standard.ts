// What FunC's standard names mean, in each form that crypto/smartcont/stdlib.fc of ton-blockchain/ton has given them.
import type { Instruction } from './opcodes';

export interface StandardFunction {
    isImpure: boolean;
    /** As `meaningOf` gives them. */
    meanings: string[];
}

/** A name, and then each meaning: its stack as `FuncFunction` has it, and its instructions. */
const FUNCTIONS = `
abs = 0 > 0 : ABS
accept_message impure = > : ACCEPT
begin_cell = > 0 : NEWC
begin_parse = 0 > 0 : CTOS
bless impure = 0 > 0 : BLESS
block_lt = > 0 : BLOCKLT
builder_bits = 0 > 0 : BBITS
builder_depth = 0 > 0 : BDEPTH
builder_refs = 0 > 0 : BREFS
buy_gas impure = 0 > : BUYGAS
car = 0 > 0 : CAR
cdr = 0 > 0 : CDR
cell_depth = 0 > 0 : CDEPTH
cell_hash = 0 > 0 : HASHCU
cell_null? = 0 > 0 : ISNULL
check_data_signature = 0 1 2 > 0 : CHKSIGNS
check_signature = 0 1 2 > 0 : CHKSIGNU
commit impure = > : COMMIT
compute_data_size impure = 0 1 > 0 1 2 : CDATASIZE
compute_data_size? = 0 1 > 0 1 2 3 : CDATASIZEQ NULLSWAPIFNOT2 NULLSWAPIFNOT
config_param = 0 > 0 : CONFIGOPTPARAM
cons = 0 1 > 0 : CONS
cur_lt = > 0 : LTIME
~dict::delete_get_max = 0 1 > 0 2 1 3 : DICTREMMAX NULLSWAPIFNOT2
~dict::delete_get_min = 0 1 > 0 2 1 3 : DICTREMMIN NULLSWAPIFNOT2
dict_delete_get_max = 0 1 > 0 2 1 3 : DICTREMMAX NULLSWAPIFNOT2
dict_delete_get_min = 0 1 > 0 2 1 3 : DICTREMMIN NULLSWAPIFNOT2
dict_empty? = 0 > 0 : DICTEMPTY
dict_set = 3 2 0 1 > 0 : DICTSET
~dict_set = 3 2 0 1 > 0 : DICTSET
dict_set_builder = 3 2 0 1 > 0 : DICTSETB
~dict_set_builder = 3 2 0 1 > 0 : DICTSETB
dump_stack impure = > : DUMPSTK
empty_tuple = > 0 : NIL
end_cell = 0 > 0 : ENDC
end_parse impure = 0 > : ENDS
equal_slice_bits = 0 1 > 0 : SDEQ
equal_slices = 0 1 > 0 : SDEQ
equal_slices_bits = 0 1 > 0 : SDEQ
first = 0 > 0 : FIRST
first_bits = 0 1 > 0 : SDCUTFIRST
fourth = 0 > 0 : 3 INDEX
get_balance = > 0 : BALANCE
get_c3 impure = > 0 : c3 PUSH
get_data = > 0 : c4 PUSH
get_seed impure = > 0 : RANDSEED
~idict::delete_get_max = 0 1 > 0 2 1 3 : DICTIREMMAX NULLSWAPIFNOT2
~idict::delete_get_min = 0 1 > 0 2 1 3 : DICTIREMMIN NULLSWAPIFNOT2
idict_add? = 3 2 0 1 > 0 1 : DICTIADD
idict_add_builder? = 3 2 0 1 > 0 1 : DICTIADDB
idict_delete? = 2 0 1 > 0 1 : DICTIDEL
idict_delete_get? = 2 0 1 > 0 1 2 : DICTIDELGET NULLSWAPIFNOT
~idict_delete_get? = 2 0 1 > 0 1 2 : DICTIDELGET NULLSWAPIFNOT
idict_delete_get_max = 0 1 > 0 2 1 3 : DICTIREMMAX NULLSWAPIFNOT2
idict_delete_get_min = 0 1 > 0 2 1 3 : DICTIREMMIN NULLSWAPIFNOT2
idict_get? = 2 0 1 > 0 1 : DICTIGET NULLSWAPIFNOT
idict_get_max? = 0 1 > 1 0 2 : DICTIMAX NULLSWAPIFNOT2
idict_get_max_ref? = 0 1 > 1 0 2 : DICTIMAXREF NULLSWAPIFNOT2
idict_get_min? = 0 1 > 1 0 2 : DICTIMIN NULLSWAPIFNOT2
idict_get_min_ref? = 0 1 > 1 0 2 : DICTIMINREF NULLSWAPIFNOT2
idict_get_next? = 2 0 1 > 1 0 2 : DICTIGETNEXT NULLSWAPIFNOT2
idict_get_nexteq? = 2 0 1 > 1 0 2 : DICTIGETNEXTEQ NULLSWAPIFNOT2
idict_get_prev? = 2 0 1 > 1 0 2 : DICTIGETPREV NULLSWAPIFNOT2
idict_get_preveq? = 2 0 1 > 1 0 2 : DICTIGETPREVEQ NULLSWAPIFNOT2
idict_get_ref = 2 0 1 > 0 : DICTIGETOPTREF
idict_get_ref? = 2 0 1 > 0 1 : DICTIGETREF NULLSWAPIFNOT | 2 0 1 > 0 1 : DICTIGETREF
idict_replace? = 3 2 0 1 > 0 1 : DICTIREPLACE
idict_replace_builder? = 3 2 0 1 > 0 1 : DICTIREPLACEB
idict_set = 3 2 0 1 > 0 : DICTISET
~idict_set = 3 2 0 1 > 0 : DICTISET
idict_set_builder = 3 2 0 1 > 0 : DICTISETB
~idict_set_builder = 3 2 0 1 > 0 : DICTISETB
idict_set_get_ref = 3 2 0 1 > 0 1 : DICTISETGETOPTREF
idict_set_ref = 3 2 0 1 > 0 : DICTISETREF
~idict_set_ref = 3 2 0 1 > 0 : DICTISETREF
~impure_touch impure = 0 > 0 : NOP
list_next = 0 > 1 0 : UNCONS
load_coins = 0 > 1 0 : LDGRAMS
load_dict = 0 > 1 0 : LDDICT
load_grams = 0 > 1 0 : LDGRAMS
load_maybe_ref = 0 > 1 0 : LDOPTREF
load_msg_addr = 0 > 1 0 : LDMSGADDR
load_ref = 0 > 1 0 : LDREF
max = 0 1 > 0 : MAX
min = 0 1 > 0 : MIN
minmax = 0 1 > 0 1 : MINMAX
my_address = > 0 : MYADDR
new_dict = > 0 : NEWDICT
now = > 0 : NOW
null = > 0 : PUSHNULL
pair = 0 1 > 0 : PAIR
pair_first = 0 > 0 : FIRST
pair_second = 0 > 0 : SECOND
parse_addr = 0 > 0 : PARSEMSGADDR
parse_std_addr = 0 > 0 1 : REWRITESTDADDR
parse_var_addr = 0 > 0 1 : REWRITEVARADDR
pfxdict_delete? = 2 0 1 > 0 1 : PFXDICTDEL
pfxdict_get? = 2 0 1 > 0 1 2 3 : PFXDICTGETQ NULLSWAPIFNOT2
pfxdict_set? = 3 2 0 1 > 0 1 : PFXDICTSET
preload_dict = 0 > 0 : PLDDICT
preload_maybe_ref = 0 > 0 : PLDOPTREF
preload_ref = 0 > 0 : PLDREF
rand impure = 0 > 0 : RAND
random impure = > 0 : RANDU256
randomize impure = 0 > : ADDRAND
randomize_lt impure = > : LTIME ADDRAND
raw_reserve impure = 0 1 > : RAWRESERVE
raw_reserve_extra impure = 0 1 2 > : RAWRESERVEX
second = 0 > 0 : SECOND
send_raw_message impure = 0 1 > : SENDRAWMSG
set_c3 impure = 0 > : c3 POP
set_code impure = 0 > : SETCODE
set_data impure = 0 > : c4 POP
set_gas_limit impure = 0 > : SETGASLIMIT
set_seed impure = 0 > : SETRAND
single = 0 > 0 : SINGLE
skip_bits = 0 1 > 0 : SDSKIPFIRST
~skip_bits = 0 1 > 0 : SDSKIPFIRST
skip_dict = 0 > 0 : SKIPDICT
skip_last_bits = 0 1 > 0 : SDSKIPLAST
~skip_last_bits = 0 1 > 0 : SDSKIPLAST
slice_bits = 0 > 0 : SBITS
slice_bits_refs = 0 > 0 1 : SBITREFS
slice_compute_data_size impure = 0 1 > 0 1 2 : SDATASIZE
slice_compute_data_size? = 0 1 > 0 1 2 3 : SDATASIZEQ NULLSWAPIFNOT2 NULLSWAPIFNOT
slice_data_empty? = 0 > 0 : SDEMPTY
slice_depth = 0 > 0 : SDEPTH
slice_empty? = 0 > 0 : SEMPTY
slice_hash = 0 > 0 : HASHSU
slice_last = 0 1 > 0 : SDCUTLAST
slice_refs = 0 > 0 : SREFS
slice_refs_empty? = 0 > 0 : SREMPTY
store_builder = 0 1 > 0 : STBR | 1 0 > 0 : STB
store_coins = 0 1 > 0 : STGRAMS
store_dict = 1 0 > 0 : STDICT
store_grams = 0 1 > 0 : STGRAMS
store_maybe_ref = 1 0 > 0 : STOPTREF
store_ref = 1 0 > 0 : STREF | 0 1 > 0 : STREFR
store_slice = 0 1 > 0 : STSLICER | 1 0 > 0 : STSLICE
string_hash = 0 > 0 : SHA256U
third = 0 > 0 : THIRD
tpush = 0 1 > 0 : TPUSH
~tpush = 0 1 > 0 : TPUSH
triple = 0 1 2 > 0 : TRIPLE
triple_first = 0 > 0 : FIRST
triple_second = 0 > 0 : SECOND
triple_third = 0 > 0 : THIRD
tuple4 = 0 1 2 3 > 0 : 4 TUPLE
~udict::delete_get_max = 0 1 > 0 2 1 3 : DICTUREMMAX NULLSWAPIFNOT2
~udict::delete_get_min = 0 1 > 0 2 1 3 : DICTUREMMIN NULLSWAPIFNOT2
udict_add? = 3 2 0 1 > 0 1 : DICTUADD
udict_add_builder? = 3 2 0 1 > 0 1 : DICTUADDB
udict_delete? = 2 0 1 > 0 1 : DICTUDEL
udict_delete_get? = 2 0 1 > 0 1 2 : DICTUDELGET NULLSWAPIFNOT
~udict_delete_get? = 2 0 1 > 0 1 2 : DICTUDELGET NULLSWAPIFNOT
udict_delete_get_max = 0 1 > 0 2 1 3 : DICTUREMMAX NULLSWAPIFNOT2
udict_delete_get_min = 0 1 > 0 2 1 3 : DICTUREMMIN NULLSWAPIFNOT2
udict_get? = 2 0 1 > 0 1 : DICTUGET NULLSWAPIFNOT
udict_get_max? = 0 1 > 1 0 2 : DICTUMAX NULLSWAPIFNOT2
udict_get_max_ref? = 0 1 > 1 0 2 : DICTUMAXREF NULLSWAPIFNOT2
udict_get_min? = 0 1 > 1 0 2 : DICTUMIN NULLSWAPIFNOT2
udict_get_min_ref? = 0 1 > 1 0 2 : DICTUMINREF NULLSWAPIFNOT2
udict_get_next? = 2 0 1 > 1 0 2 : DICTUGETNEXT NULLSWAPIFNOT2
udict_get_nexteq? = 2 0 1 > 1 0 2 : DICTUGETNEXTEQ NULLSWAPIFNOT2
udict_get_prev? = 2 0 1 > 1 0 2 : DICTUGETPREV NULLSWAPIFNOT2
udict_get_preveq? = 2 0 1 > 1 0 2 : DICTUGETPREVEQ NULLSWAPIFNOT2
udict_get_ref? = 2 0 1 > 0 1 : DICTUGETREF NULLSWAPIFNOT | 2 0 1 > 0 1 : DICTUGETREF
udict_replace? = 3 2 0 1 > 0 1 : DICTUREPLACE
udict_replace_builder? = 3 2 0 1 > 0 1 : DICTUREPLACEB
udict_set = 3 2 0 1 > 0 : DICTUSET
~udict_set = 3 2 0 1 > 0 : DICTUSET
udict_set_builder = 3 2 0 1 > 0 : DICTUSETB
~udict_set_builder = 3 2 0 1 > 0 : DICTUSETB
udict_set_get_ref = 3 2 0 1 > 0 1 : DICTUSETGETOPTREF
udict_set_ref = 3 2 0 1 > 0 : DICTUSETREF
~udict_set_ref = 3 2 0 1 > 0 : DICTUSETREF
uncons = 0 > 0 1 : UNCONS
unpair = 0 > 0 1 : UNPAIR
unsingle = 0 > 0 : UNSINGLE
untriple = 0 > 0 1 2 : UNTRIPLE
untuple4 = 0 > 0 1 2 3 : 4 UNTUPLE`;

/** On each line, ways to write the same thing. */
const SPELLINGS = `
ADDRAND, RANDOMIZE
BALANCE, 7 GETPARAM
BLOCKLT, 4 GETPARAM
CAR, FIRST, 0 INDEX
CDR, SECOND, 1 INDEX
CONS, PAIR, 2 TUPLE
ISNULL, DICTEMPTY
LDDICT, LDOPTREF
LDGRAMS, LDVARUINT16
LTIME, 5 GETPARAM
MINMAX, INTSORT2
MYADDR, 8 GETPARAM
NIL, 0 TUPLE
NOW, 3 GETPARAM
NULLSWAPIFNOT2, NULLSWAPIFNOT NULLSWAPIFNOT
PLDDICT, PLDOPTREF
PUSHNULL, NULL, NEWDICT
RANDSEED, 6 GETPARAM
SINGLE, 1 TUPLE
SKIPDICT, SKIPOPTREF
STBR, BCONCAT
STDICT, STOPTREF
STGRAMS, STVARUINT16
STSLICE, STDICTS
THIRD, 2 INDEX
TPUSH, COMMA
TRIPLE, 3 TUPLE
UNCONS, UNPAIR, 2 UNTUPLE
UNSINGLE, 1 UNTUPLE
UNTRIPLE, 3 UNTUPLE
c4 PUSH, c4 PUSHCTR, PUSHROOT
c4 POP, c4 POPCTR, POPROOT
c3 PUSH, c3 PUSHCTR
c3 POP, c3 POPCTR`;

/** The compiler has these itself, and all the operators. */
export const BUILT_IN = new Set(
    `
    divmod moddiv muldiv muldivr muldivc muldivmod true false nil Nil null? throw throw_if throw_unless
    throw_arg throw_arg_if throw_arg_unless load_int load_uint preload_int preload_uint store_int store_uint
    load_bits preload_bits int_at cell_at slice_at tuple_at at touch touch2 dump strdump run_method0 run_method1
    run_method2 run_method3`
        .trim()
        .split(/\s+/),
);

const rowsOf = (table: string) => table.trim().split('\n');
const USUAL_SPELLING = new Map(
    rowsOf(SPELLINGS).flatMap((row) => row.split(', ').map((spelling, _, [usual]) => [spelling, usual as string])),
);

export const STANDARD = new Map(
    rowsOf(FUNCTIONS).map((row): [string, StandardFunction] => {
        const [head = '', meanings = ''] = row.split(' = ');
        const [name = '', impure] = head.split(' ');
        return [name, { isImpure: impure !== undefined, meanings: meanings.split(' | ').map(respelt) }];
    }),
);

export function meaningOf(stack: string, instructions: Instruction[]): string {
    return respelt([stack, ':', ...instructions.flatMap(({ name, operands }) => [...operands, name])].join(' '));
}

function respelt(meaning: string): string {
    const instruction = /NULLSWAPIFNOT NULLSWAPIFNOT\b|(?<= )(?:c?\d+ )?[A-Z]\w*/g;
    return meaning.replace(instruction, (spelling) => USUAL_SPELLING.get(spelling) ?? spelling);
}
