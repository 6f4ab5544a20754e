// An actor of your own: it warns once each time the outside temperature falls to a limit.
// Load it with an [[actors]] entry in the config: see docs/appliance.md.
export default ({ xstate: { emit, setup } }) =>
  setup({
    actions: {
      warn: emit(({ event }) => ({
        type: 'system.notice',
        level: 'warn',
        message: `Watch for ice: it is ${event.outsideC} °C`,
      })),
    },
    guards: {
      isCold: ({ context, event }) => event.outsideC <= context.below,
      // A margin, so that a temperature at the limit does not warn again and again.
      isMild: ({ context, event }) => event.outsideC > context.below + 2,
    },
  }).createMachine({
    id: 'frostWarning',
    context: ({ input }) => ({ below: input.below ?? 3 }),
    initial: 'mild',
    states: {
      mild: { on: { 'vehicle.temperature': { guard: 'isCold', target: 'cold', actions: 'warn' } } },
      cold: { on: { 'vehicle.temperature': { guard: 'isMild', target: 'mild' } } },
    },
  });
