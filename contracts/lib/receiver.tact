// For contracts that act on what the verifier registry forwards. See docs/registry/receivers.md.

const VerifiedErrorNotFromRegistry: Int = 460;
const VerifiedErrorNotAVerifiedMessage: Int = 461;
const VerifiedErrorWrongVerifier: Int = 462;
const VerifiedErrorWrongAdmin: Int = 463;
const VerifiedErrorTooLate: Int = 464;
const VerifiedErrorReplayed: Int = 465;
const VerifiedErrorGuardFull: Int = 466;

/// The registry checks expiry when it forwards. This is how long after it delivery may still take.
const VerifiedGraceSeconds: Int = 300;

/// A verified message has refs and no bits, and Tact gives every body without bits to `receive()`. There the usual
/// `receive() {}` would keep the value and do nothing. So this trait owns `receive()`, and a contract that declares
/// another does not compile.
trait VerifiedReceiver {
    /// Nothing is checked yet: start with `openVerified(body, ...)`.
    abstract fun receiveVerified(body: Slice);

    /// What you would put in `receive()`: a deployment, or a top-up for rent.
    virtual fun receiveEmpty() {}

    receive() {
        if (inMsg().refs() == 0) {
            self.receiveEmpty();
        } else {
            self.receiveVerified(inMsg());
        }
    }
}

/// What a verifier's quorum vouched for.
struct VerifiedMessage {
    payload: Cell;
    /// Who sent it to the registry. The value is theirs.
    sender: Address;
    validUntil: Int as uint32;
    verifierId: Int as uint256;
    admin: Address;
    /// What the quorum signed.
    descriptionHash: Int as uint256;
}

/// Throws unless `body` is a verified message from `registry`, of this verifier with this admin.
/// It takes both, because anyone can register a name again after its verifier has left.
inline fun openVerified(body: Slice, registry: Address, verifierId: Int, admin: Address): VerifiedMessage {
    let verified = openVerifiedUnpinned(body, registry);
    verified.requireVerifier(verifierId);
    verified.requireAdmin(admin);
    return verified;
}

/// Accepts every verifier of `registry`, and anyone can stake and be one. Judge `verifierId` and `admin` yourself.
inline fun openVerifiedUnpinned(body: Slice, registry: Address): VerifiedMessage {
    throwUnless(VerifiedErrorNotFromRegistry, sender() == registry);
    // The registry's comments, refunds and bounces all start with 32 bits.
    throwUnless(VerifiedErrorNotAVerifiedMessage, body.bits() == 0 && body.refs() == 3);

    // verified_message#_ description:^MessageDescription payload:^Cell admin:^Admin = VerifiedMessage;
    let description = body.loadRef();
    let payload = body.loadRef();
    let adminFields = body.preloadRef().beginParse();
    // message_description#_ verifier_id:uint256 valid_until:uint32 sender:MsgAddressInt ... = MessageDescription;
    let fields = description.beginParse();
    let verifierId = fields.loadUint(256);
    let validUntil = fields.loadUint(32);
    return VerifiedMessage {
        payload,
        sender: fields.loadAddress(),
        validUntil,
        verifierId,
        admin: adminFields.loadAddress(),
        descriptionHash: description.hash(),
    };
}

inline extends fun requireVerifier(self: VerifiedMessage, verifierId: Int) {
    throwUnless(VerifiedErrorWrongVerifier, self.verifierId == verifierId);
}

inline extends fun requireAdmin(self: VerifiedMessage, admin: Address) {
    throwUnless(VerifiedErrorWrongAdmin, self.admin == admin);
}

/// replay_guard#_ count:uint16 seen:(HashmapE 256 True) = ReplayGuard;
/// A key is a message's expiry, then 224 bits of its description's hash, so the least key expires first.
struct ReplayGuard {
    state: Cell;
}

inline fun emptyReplayGuard(): ReplayGuard {
    return ReplayGuard { state: beginCell().storeUint(0, 17).endCell() };
}

// Tact's maps have neither a least key nor empty values, so the guard uses TVM's dictionary as it is.
struct VerifiedLeastEntry {
    value: Slice;
    key: Int;
    found: Bool;
}

struct VerifiedDictChange {
    dict: Cell?;
    changed: Bool;
}

/// Only for a dictionary that is not empty.
asm fun verifiedDictMin(dict: Cell?, keyBits: Int): VerifiedLeastEntry { DICTUMIN }
asm fun verifiedDictDelete(key: Int, dict: Cell?, keyBits: Int): VerifiedDictChange { DICTUDEL }
asm fun verifiedDictAdd(value: Builder, key: Int, dict: Cell?, keyBits: Int): VerifiedDictChange { DICTUADDB }

/// One rule decides both what is refused and what is forgotten, so nothing forgotten can come back.
inline fun verifiedIsTooLate(key: Int): Bool {
    return (key >> 224) + VerifiedGraceSeconds < now();
}

/// For a contract with one guard, in a field named `guard`.
trait ReplayGuarded {
    guard: ReplayGuard;

    /// Lets a message through at most once. When `capacity` messages are remembered, it refuses new ones.
    fun takeOnce(verified: VerifiedMessage, capacity: Int) {
        self.guard = replayGuardAfter(self.guard, verified, capacity);
    }
}

/// Throws unless the message is new, and gives the guard to store. It does not mutate, because Tact would let that
/// change a temporary copy, such as one from a map, which would remember nothing.
fun replayGuardAfter(guard: ReplayGuard, verified: VerifiedMessage, capacity: Int): ReplayGuard {
    let key = (verified.validUntil << 224) | (verified.descriptionHash >> 32);
    throwIf(VerifiedErrorTooLate, verifiedIsTooLate(key));

    let fields = guard.state.beginParse();
    let count = fields.loadUint(16);
    let seen = fields.loadMaybeRef();
    // A guard that is over a lowered capacity may not grow, but must go on pruning.
    let limit = max(capacity, count);

    // Two out for one in drains any backlog, at a bounded cost to each message.
    repeat (min(count, 2)) {
        let oldest = verifiedDictMin(seen, 256).key;
        if (verifiedIsTooLate(oldest)) {
            seen = verifiedDictDelete(oldest, seen, 256).dict;
            count -= 1;
        }
    }

    let added = verifiedDictAdd(beginCell(), key, seen, 256);
    throwUnless(VerifiedErrorReplayed, added.changed);
    throwIf(VerifiedErrorGuardFull, count >= limit);
    return ReplayGuard { state: beginCell().storeUint(count + 1, 16).storeMaybeRef(added.dict).endCell() };
}
