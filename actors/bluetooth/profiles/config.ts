export const profilesConfig = {};

export const profilesSaved = {};
