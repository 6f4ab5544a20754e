export { phonebookMachine } from './phonebook.js';
