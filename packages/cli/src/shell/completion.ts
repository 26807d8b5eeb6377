// The plug-in exports none of its commands. Listed in package.json instead, it would slow every start.
export { default as BuildCache } from '../../../../node_modules/@oclif/plugin-autocomplete/lib/commands/autocomplete/create.js';
export { default as Instructions } from '../../../../node_modules/@oclif/plugin-autocomplete/lib/commands/autocomplete/index.js';
export { default as SetupScript } from '../../../../node_modules/@oclif/plugin-autocomplete/lib/commands/autocomplete/script.js';
