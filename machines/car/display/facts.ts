/** The latest of some retained events, by type. A context keeps them to work out what to show. */
export type Facts<Event extends { type: string }> = {
  [Type in Event['type']]?: Extract<Event, { type: Type }>;
};

/** The same transition for each of several events. */
export function onEach<Type extends string, const Transition>(
  types: readonly Type[],
  transition: Transition,
): Record<Type, Transition> {
  return Object.fromEntries(types.map((type) => [type, transition])) as Record<Type, Transition>;
}

/** For plain data whose keys are always written in the same order. */
export function isSame(first: unknown, second: unknown): boolean {
  return JSON.stringify(first) === JSON.stringify(second);
}
