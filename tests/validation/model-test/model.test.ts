import { runModel } from '../../support/model-test/runner';
import { RARE_OUTCOMES, validationModel } from '.';

// Any seed must pass. This one reaches every common outcome in few steps.
test('messages in any order follow the model, keep the invariants and reach every common outcome', async () => {
    const { unreached } = await runModel(validationModel, { seed: 28, steps: 120 });
    expect(unreached.filter((outcome) => !RARE_OUTCOMES.includes(outcome))).toEqual([]);
});
