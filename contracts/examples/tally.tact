// An example receiver: adds up the amounts that one verifier vouches for, each of them once.

import "../lib/receiver";

struct TallyPayload {
    amount: Int as uint32;
}

// The trait takes deployments and top-ups, so there is no `receive() {}` here.
contract Tally(
    total: Int as uint64,
    guard: ReplayGuard,
    registry: Address,
    verifierId: Int as uint256,
    admin: Address,
    capacity: Int as uint16,
) with VerifiedReceiver, ReplayGuarded {
    // Any exception here bounces the value, and the registry hands it back to the sender.
    override fun receiveVerified(body: Slice) {
        let verified = openVerified(body, self.registry, self.verifierId, self.admin);
        self.takeOnce(verified, self.capacity);

        self.total += TallyPayload.fromCell(verified.payload).amount;

        // The change goes to the original sender, not to the registry.
        message(MessageParameters {
            to: verified.sender,
            value: 0,
            bounce: false,
            mode: SendRemainingValue | SendBounceIfActionFail,
        });
    }

    get fun get_total(): Int {
        return self.total;
    }
}
