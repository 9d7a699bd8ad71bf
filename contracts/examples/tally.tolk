// An example receiver: adds up the amounts that one verifier vouches for, each of them once.

import "../lib/receiver"

struct Storage {
    total: uint64
    guard: Cell<ReplayGuard>
    registry: address
    verifierId: uint256
    admin: address
    capacity: uint16
}

struct Payload {
    amount: uint32
}

fun onInternalMessage(in: InMessage) {
    if (in.body.isEmpty()) {
        return; // Deployment, or a top-up for rent.
    }
    var storage = Storage.fromCell(contract.getData());

    // Any exception from here on bounces the value, and the registry hands it back to the sender.
    val message = VerifiedMessage.open(in.body, storage.registry, storage.verifierId, storage.admin);
    ReplayGuard.takeOnce(mutate storage.guard, message, storage.capacity);

    storage.total += Payload.fromCell(message.payload).amount;
    contract.setData(storage.toCell());

    // The change goes to the original sender, not to the registry.
    val change = createMessage({ bounce: BounceMode.NoBounce, dest: message.sender, value: 0 });
    change.send(SEND_MODE_CARRY_ALL_REMAINING_MESSAGE_VALUE | SEND_MODE_BOUNCE_ON_ACTION_FAIL);
}

get fun get_total(): int {
    return Storage.fromCell(contract.getData()).total;
}
