export const [ON, OFF] = [true, false].map((on) => ({ type: 'telephone.on', on }));
export const [ENGAGED, FREE] = [true, false].map((engaged) => ({
  type: 'telephone.engaged',
  engaged,
}));
export const [KEY_IN, KEY_OUT] = ['on', 'off'].map((position) => ({
  type: 'car.ignition',
  position,
}));
export const [LISTENING, SILENT] = [true, false].map((active) => ({
  type: 'assistant.state',
  active,
}));
export const STOPPING = { type: 'system.stopping' };

export const selection = (party?) => ({ type: 'telephone.selection', from: 'wheel', party });
export const page = (reader: string, list: string) => ({
  type: 'phonebook.page',
  reader,
  list,
  offset: 0,
  total: 1,
  entries: [{ name: 'Home', number: '1' }],
});
