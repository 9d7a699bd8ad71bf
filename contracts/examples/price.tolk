// An example receiver: keeps the newest price that one verifier vouches for, with its time.

import "../lib/receiver"

enum PriceError {
    NotNewer = 470
    FromTheFuture = 471
}

/// A price that is dated later than this would shut out every true one until then.
const MAX_CLOCK_LEAD_SECONDS = 60

struct Storage {
    value: uint128
    time: uint32
    registry: address
    verifierId: uint256
    admin: address
}

struct (0x70726963) NewPrice {
    value: uint128
    time: uint32
}

fun onInternalMessage(in: InMessage) {
    if (in.body.isEmpty()) {
        return; // Deployment, or a top-up for rent.
    }
    var storage = Storage.fromCell(contract.getData());
    val message = VerifiedMessage.open(in.body, storage.registry, storage.verifierId, storage.admin);
    val price = NewPrice.fromCell(message.payload);

    // It refuses a replay too, so no replay guard is needed.
    assert (price.time > storage.time) throw PriceError.NotNewer;
    assert (price.time <= blockchain.now() + MAX_CLOCK_LEAD_SECONDS) throw PriceError.FromTheFuture;
    storage.value = price.value;
    storage.time = price.time;
    contract.setData(storage.toCell());

    val change = createMessage({ bounce: BounceMode.NoBounce, dest: message.sender, value: 0 });
    change.send(SEND_MODE_CARRY_ALL_REMAINING_MESSAGE_VALUE | SEND_MODE_BOUNCE_ON_ACTION_FAIL);
}

/// The time is 0 until there is a price. Whoever uses one must judge its age.
get fun get_price(): (int, int) {
    val storage = Storage.fromCell(contract.getData());
    return (storage.value, storage.time);
}
