# What the library links. The Debian packages are listed in `dev`.
find_package(Threads REQUIRED)
find_package(TBB 2021 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(sumforge_gmp REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(sumforge_hwy REQUIRED IMPORTED_TARGET libhwy>=1.0.3)

set(sumforge_dependencies
  Threads::Threads TBB::tbb fmt::fmt PkgConfig::sumforge_gmp PkgConfig::sumforge_hwy)
