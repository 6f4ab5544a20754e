import { assign, setup } from 'xstate';

export interface AirConditions {
  /** The chance that one try at sending a frame is lost. @minimum 0 @maximum 1 */
  loss: number;
  /** The chance that later frames overtake one of a BlockAck agreement. @minimum 0 @maximum 1 */
  reordering: number;
  /** The chance that an acknowledgement is lost, so that a frame comes twice. @minimum 0 @maximum 1 */
  duplication: number;
}

export type SetAir = { type: 'air.set' } & Partial<AirConditions>;

export const CLEAR_AIR: AirConditions = { loss: 0, reordering: 0, duplication: 0 };

/** How bad the simulated channel is. */
export const simAirMachine = setup({
  types: { context: {} as AirConditions, events: {} as SetAir },
  actions: {
    change: assign(({ context, event }) => ({
      loss: event.loss ?? context.loss,
      reordering: event.reordering ?? context.reordering,
      duplication: event.duplication ?? context.duplication,
    })),
  },
}).createMachine({
  id: 'simAir',
  context: CLEAR_AIR,
  initial: 'carrying',
  states: { carrying: { on: { 'air.set': { actions: 'change' } } } },
});
