import { runModel } from '../../support/model-test/runner';
import { registryModel } from '.';

// Any seed must pass. This one reaches every kind of outcome in few steps.
test('random sequences follow the model, keep the invariants and reach every kind of outcome', async () => {
    const { unreached } = await runModel(registryModel, { seed: 47, steps: 270 });
    expect(unreached).toEqual([]);
});
