import fc from 'fast-check';

// Fixed, so that a run never fails by chance. SEED=n explores further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
