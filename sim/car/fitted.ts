import { CAR_MODELS, type CarName } from './models.js';

/** In a car without the part, each use of its handle throws, and names the cars that have it. */
export function ifFitted<Handle extends object>(
  car: CarName,
  part: string,
  handle: Handle,
  hasPart: (car: CarName) => boolean,
): Handle {
  if (hasPart(car)) return handle;
  const refuse = (): never => {
    const others = (Object.keys(CAR_MODELS) as CarName[]).filter(hasPart);
    throw new Error(`The ${car} has no ${part}; choose a car that has one: ${others.join(', ')}`);
  };
  const members = Object.entries(Object.getOwnPropertyDescriptors(handle)).map(
    ([name, member]) =>
      [
        name,
        { ...member, ['value' in member ? 'value' : 'get']: refuse, enumerable: false },
      ] as const,
  );
  return Object.defineProperties({}, Object.fromEntries(members)) as Handle;
}
