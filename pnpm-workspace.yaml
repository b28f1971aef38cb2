packages:
  - packages/*
  - benchmarks

# Libraries that ship with the product are listed once, in the root package.json, because npm must be able to read it.
onlyBuiltDependencies:
  - esbuild

# Their binaries come in a package for each platform, so their scripts have nothing to do.
ignoredBuiltDependencies:
  - koffi
  - "@swc/core"
