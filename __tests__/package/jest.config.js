import config from '../../jest.config.js';

export default {
  ...config,
  rootDir: '../..',
  roots: ['<rootDir>/__tests__/package'],
  testPathIgnorePatterns: [],
};
