packages: [packages/*]
# With pnpm's default layout a later `npm install` stalls for minutes.
nodeLinker: hoisted
onlyBuiltDependencies: [better-sqlite3]
ignoredBuiltDependencies: [esbuild]
