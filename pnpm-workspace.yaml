packages:
  - packages/*
  - benchmarks

# Libraries that ship with the product are listed once, in the root package.json, because npm must be able to read it.
onlyBuiltDependencies:
  - esbuild
