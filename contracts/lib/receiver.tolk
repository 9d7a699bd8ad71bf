// For contracts that act on what the verifier registry forwards. See docs/registry/receivers.md.

enum VerifiedError {
    NotFromRegistry = 460
    NotAVerifiedMessage = 461
    WrongVerifier = 462
    WrongAdmin = 463
    TooLate = 464
    Replayed = 465
    GuardFull = 466
}

/// The registry checks expiry when it forwards. This is how long after it delivery may still take.
const VERIFIED_GRACE_SECONDS = 300

/// What a verifier's quorum vouched for.
struct VerifiedMessage {
    payload: cell
    /// Who sent it to the registry. The value is theirs.
    sender: address
    validUntil: uint32
    verifierId: uint256
    admin: address
    /// What the quorum signed.
    descriptionHash: uint256
}

fun VerifiedMessage.inMessageSender(): address
    asm "INMSG_SRC"

/// Whether a body looks like a verified message, and so is none of your own ops.
/// The registry's comments, refunds and bounces all start with 32 bits.
fun VerifiedMessage.hasShapeOf(body: slice): bool {
    val (bits, refs) = body.remainingBitsAndRefsCount();
    return bits == 0 && refs == 3;
}

/// Throws unless `body` is a verified message from `registry`, of this verifier with this admin.
/// It takes both, because anyone can register a name again after its verifier has left.
fun VerifiedMessage.open(body: slice, registry: address, verifierId: uint256, admin: address): VerifiedMessage {
    val message = VerifiedMessage.openUnpinned(body, registry);
    message.requireVerifier(verifierId);
    message.requireAdmin(admin);
    return message;
}

/// Accepts every verifier of `registry`, and anyone can stake and be one. Judge `verifierId` and `admin` yourself.
fun VerifiedMessage.openUnpinned(body: slice, registry: address): VerifiedMessage {
    assert (VerifiedMessage.inMessageSender() == registry) throw VerifiedError.NotFromRegistry;
    assert (VerifiedMessage.hasShapeOf(body)) throw VerifiedError.NotAVerifiedMessage;

    // verified_message#_ description:^MessageDescription payload:^Cell admin:^Admin = VerifiedMessage;
    val description = body.loadRef();
    val payload = body.loadRef();
    var adminFields = body.preloadRef().beginParse();
    // message_description#_ verifier_id:uint256 valid_until:uint32 sender:MsgAddressInt ... = MessageDescription;
    var fields = description.beginParse();
    val verifierId = fields.loadUint(256);
    val validUntil = fields.loadUint(32);
    val sender = fields.loadAddress();
    val admin = adminFields.loadAddress();
    return { payload, sender, validUntil, verifierId, admin, descriptionHash: description.hash() };
}

fun VerifiedMessage.requireVerifier(self, verifierId: uint256) {
    assert (self.verifierId == verifierId) throw VerifiedError.WrongVerifier;
}

fun VerifiedMessage.requireAdmin(self, admin: address) {
    assert (self.admin == admin) throw VerifiedError.WrongAdmin;
}

/// replay_guard#_ count:uint16 seen:(HashmapE 256 True) = ReplayGuard;
/// A key is a message's expiry, then 224 bits of its description's hash, so the least key expires first.
struct ReplayGuard {
    count: uint16
    seen: map<uint256, ()>
}

fun ReplayGuard.empty(): Cell<ReplayGuard> {
    return ReplayGuard { count: 0, seen: createEmptyMap() }.toCell();
}

/// One rule decides both what is refused and what is forgotten, so nothing forgotten can come back.
fun ReplayGuard.isTooLate(key: int): bool {
    return (key >> 224) + VERIFIED_GRACE_SECONDS < blockchain.now();
}

/// Lets a message through at most once. Store the guard afterwards.
/// It remembers up to `capacity` messages, and when it is full it refuses new ones.
/// It is not a method, because one could be called on a temporary copy, which would remember nothing.
fun ReplayGuard.takeOnce(mutate stored: Cell<ReplayGuard>, message: VerifiedMessage, capacity: int) {
    val key = (message.validUntil << 224) | (message.descriptionHash >> 32);
    assert (!ReplayGuard.isTooLate(key)) throw VerifiedError.TooLate;

    var guard = stored.load();
    // A guard that is over a lowered capacity may not grow, but must go on pruning.
    val limit = max(capacity, guard.count);

    // Two out for one in drains any backlog, at a bounded cost to each message.
    repeat (min(guard.count, 2)) {
        val oldest = guard.seen.findFirst().getKey();
        if (ReplayGuard.isTooLate(oldest)) {
            guard.seen.delete(oldest);
            guard.count -= 1;
        }
    }

    assert (guard.seen.addIfNotExists(key, ())) throw VerifiedError.Replayed;
    assert (guard.count < limit) throw VerifiedError.GuardFull;
    guard.count += 1;
    stored = guard.toCell();
}
