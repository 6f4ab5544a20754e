export const displays = (kind, layout = 'old') => ({
  type: 'car.displays',
  kind,
  layout,
  videoModuleOnly: false,
  detected: true,
});

export const [OURS, RADIOS, TV, DARK] = ['bridge', 'radio', 'tv', 'nobody'].map((owner) => ({
  type: 'car.screen',
  owner,
}));

export const [SELECTED, DESELECTED] = [true, false].map((selected) => ({
  type: 'car.changer',
  selected,
  paused: false,
}));

export const [MENU_OPEN, MENU_CLOSED] = [{ title: 'Menu', rows: ['Trip'], cursor: 0 }, null].map(
  (list) => ({ type: 'menu.list', list }),
);

export const STOPPING = { type: 'system.stopping' };

export const track = (title) => ({
  type: 'menu.nowPlaying',
  view: {
    title,
    artist: '',
    album: '',
    trackNumber: 1,
    phone: '',
    playing: true,
    speed: '',
    outside: '',
    trip: [],
  },
});

export const ownerIn = ({ context }) => context.facts['car.screen']?.owner;
export const kindIn = ({ context }) => context.facts['car.displays']?.kind;
